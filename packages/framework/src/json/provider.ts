import { checkOptions, type Response } from '@ampoule/toolkit'

/** The parts of an app that its JSON provider uses. */
interface JsonApp {
  readonly debug: boolean
  readonly responseClass: typeof Response
}

const DUMPS_OPTIONS = { indent: true } as const
/** The kinds of object whose whole content JSON shows, even when that is nothing. */
const WRITTEN_WHOLE: readonly string[] = ['Object', 'Array', 'String', 'Number', 'Boolean', 'Uint8Array']

/** How an app reads and writes JSON. To change it, subclass this and assign an instance to `app.json`. */
export class JSONProvider {
  /** The type of JSON responses. */
  mimetype = 'application/json'
  /** Whether objects' keys are written in sorted order. */
  sortKeys = false
  /** Whether responses leave out indentation. Unset, they do except in debug mode. */
  compact: boolean | undefined
  readonly #app: JsonApp

  constructor(app: JsonApp) {
    this.#app = app
  }

  /**
   * `value` as JSON. A bigint is written as its digits, and an object that has `toHtml()` and no data as its HTML.
   * Anything else that would lose its content and be written as `{}`, such as a `Map` or a promise, is an error.
   */
  dumps(value: unknown, options?: { indent?: number }): string {
    checkOptions('app.json.dumps', options, DUMPS_OPTIONS)
    const indent = options?.indent
    const text =
      (this.sortKeys ? undefined : stringifyOrdinary(value, indent)) ??
      stringifyAny(value, indent, this.sortKeys)
    if (text === undefined && value !== undefined)
      throw new TypeError(`A ${typeof value} can't be written as JSON.`)
    return text ?? 'null'
  }

  /** The value that `text` stands for. Request bodies are read with it. */
  loads(text: string): unknown {
    return JSON.parse(text)
  }

  /** A response with `value` as its JSON body. */
  response(value: unknown): Response {
    const app = this.#app
    const text = (this.compact ?? !app.debug) ? this.dumps(value) : this.dumps(value, { indent: 2 })
    return new app.responseClass(text, { contentType: this.mimetype })
  }
}

/** The fast way, with no replacer. It gives `undefined` if the value may hold something that needs one. */
function stringifyOrdinary(value: unknown, indent: number | undefined): string | undefined {
  try {
    const text: string | undefined = JSON.stringify(value, undefined, indent)
    return text?.includes('{}') ? undefined : text
  } catch (error) {
    // A bigint throws this. Any other cause, such as a cycle, throws again on the second attempt.
    if ((error as Error | undefined)?.name === 'TypeError') return undefined
    throw error
  }
}

function stringifyAny(root: unknown, indent: number | undefined, sortKeys: boolean): string | undefined {
  // A replacer can't write raw digits before Node 21, so a bigint goes in as a string that no data could have guessed.
  let marker: string | undefined
  const sorted = new Map<object, object>()
  const replace = (key: string, value: unknown): unknown => {
    if (typeof value === 'bigint') {
      marker ??= crypto.randomUUID()
      return marker + value
    }
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return value
    if (isHtmlOnly(value)) return String(value.toHtml())
    refuseHiddenContent(key, value)
    if (!sortKeys) return value
    // One copy of each object, so that a cycle is still a cycle, and is reported as one.
    if (!sorted.has(value)) sorted.set(value, withSortedKeys(value))
    return sorted.get(value)
  }
  const text: string | undefined = JSON.stringify(root, replace, indent)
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
