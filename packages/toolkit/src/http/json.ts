// Writes JSON for the values that `JSON.stringify` refuses or loses. The template engine ships a copy of this file.
import { checkOptions, type OptionNames } from '../options.js'

/** The options of `dumpJson`. */
export interface DumpJsonOptions {
  /** Spaces for each level. Without it, the text is one line. */
  indent?: number | undefined
  /** Writes each object's keys in sorted order. */
  sortKeys?: boolean | undefined
  /** Throws for an object that would lose its content and be written as `{}`, such as a `Map` or a promise. */
  strict?: boolean | undefined
}

const OPTION_NAMES: OptionNames<DumpJsonOptions> = { indent: true, sortKeys: true, strict: true }
/** The kinds of object whose whole content JSON shows, even when that is nothing. */
const WRITTEN_WHOLE: readonly string[] = ['Object', 'Array', 'String', 'Number', 'Boolean', 'Uint8Array']

/**
 * `value` as JSON. It is `JSON.stringify`, except that a bigint is written as its digits, and an object that has
 * `toHtml()` and no data as its HTML. `undefined` is `null`, and a function or a symbol throws.
 */
export function dumpJson(value: unknown, options?: DumpJsonOptions): string {
  checkOptions('dumpJson', options, OPTION_NAMES)
  const text =
    (options?.sortKeys ? undefined : dumpOrdinary(value, options?.indent)) ?? dumpAny(value, options)
  if (text === undefined && value !== undefined)
    throw new TypeError(`A ${typeof value} can't be written as JSON.`)
  return text ?? 'null'
}

/** The fast way, with no replacer. It gives `undefined` if the value may hold something that needs one. */
function dumpOrdinary(value: unknown, indent: number | undefined): string | undefined {
  try {
    const text: string | undefined = JSON.stringify(value, undefined, indent)
    return text?.includes('{}') ? undefined : text
  } catch (error) {
    // A bigint throws this. Any other cause, such as a cycle, throws again on the second attempt.
    if ((error as Error | undefined)?.name === 'TypeError') return undefined
    throw error
  }
}

function dumpAny(value: unknown, { indent, sortKeys, strict }: DumpJsonOptions = {}): string | undefined {
  // A replacer can't write raw digits before Node 21, so a bigint goes in as a string that no data could have guessed.
  let marker: string | undefined
  const sorted = new Map<object, object>()
  const replace = (key: string, item: unknown): unknown => {
    if (typeof item === 'bigint') {
      marker ??= crypto.randomUUID()
      return marker + item
    }
    if (typeof item !== 'object' || item === null || Array.isArray(item)) return item
    if (isHtmlOnly(item)) return String(item.toHtml())
    if (strict) refuseHiddenContent(key, item)
    if (!sortKeys) return item
    // One copy of each object, so that a cycle is still a cycle, and is reported as one.
    if (!sorted.has(item)) sorted.set(item, withSortedKeys(item))
    return sorted.get(item)
  }
  const text: string | undefined = JSON.stringify(value, replace, indent)
  if (marker === undefined) return text
  const [start, ...rest] = text.split(`"${marker}`)
  return start + rest.map((part) => part.replace('"', '')).join('')
}

/** Whether `value` stands for HTML and has no data. A model that can also render itself is written as its data. */
function isHtmlOnly(value: object): value is { toHtml(): unknown } {
  return (
    typeof (value as { toHtml?: unknown }).toHtml === 'function' &&
    Object.values(value).every((member) => member === undefined || typeof member === 'function')
  )
}

function withSortedKeys(value: object): object {
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
}

/** Throws for an object whose content is not in its properties, and would be lost. */
function refuseHiddenContent(key: string, value: object): void {
  if (Object.getPrototypeOf(value) === Object.prototype && !(Symbol.toStringTag in value)) return
  const where = key === '' ? '' : ` at the key ${JSON.stringify(key)}`
  if (value instanceof Map)
    throw new TypeError(`JSON can't hold the Map${where}. Convert it with Object.fromEntries(map).`)
  if (value instanceof Set) throw new TypeError(`JSON can't hold the Set${where}. Convert it with [...set].`)
  if (value instanceof Promise) throw new TypeError(`JSON can't hold the promise${where}. Await it first.`)
  const kind = Object.prototype.toString.call(value).slice(8, -1)
  if (!WRITTEN_WHOLE.includes(kind) && Object.keys(value).length === 0) {
    throw new TypeError(
      `JSON can't hold the ${kind}${where}. Convert it to a plain object, an array or a string.`,
    )
  }
}
