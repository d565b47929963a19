import { type Atom, regexOf, run } from './atoms.js'
import { encodePath, encodeSegment } from './encoding.js'
import type { UrlMap } from './map.js'

/** Thrown by a converter to refuse a value: the next rule is tried. */
export class ValidationError extends Error {
  override name = 'ValidationError'
}

/** A converter's class. It gets the map, the rule's arguments and, if there are keyword arguments, an object of them. */
export type ConverterClass = new (map: UrlMap, ...args: never[]) => BaseConverter

/** Reads one variable of a rule from a URL, and writes it back. Extend it to make your own. */
export class BaseConverter<Value = unknown> {
  /** What the variable's whole decoded text must match. */
  regex: string | RegExp
  /** The lower weight is tried first: numbers have 50, strings 100 and paths 200. */
  weight = 100
  /** Whether the text stays within one segment. If unset, it does unless `regex` names a slash and can match one. */
  partIsolating: boolean | undefined
  readonly map: UrlMap
  /** @internal What `regex` means, unless a subclass has replaced that. */
  atoms: readonly Atom[] = [run('segment')]
  /** @internal Orders converters of one weight, the narrowest first: the kind, then measures of what it takes. */
  breadth: readonly number[] = [Breadth.open]

  constructor(map: UrlMap, ..._args: unknown[]) {
    this.map = map
    this.regex = regexOf(this.atoms)
  }

  /** Turns the decoded text into the view's value. Throw `ValidationError` to refuse it. */
  toValue(text: string): Value {
    return text as Value
  }

  /** Turns a value into percent-encoded text. Throw `ValidationError` to refuse it. */
  toUrl(value: unknown): string {
    return isIsolating(this) ? encodeSegment(String(value)) : encodePath(String(value))
  }

  /** @internal */
  setSyntax(atoms: readonly Atom[], breadth: readonly number[]): void {
    this.atoms = atoms
    this.regex = regexOf(atoms)
    this.breadth = breadth
  }
}

/** The kinds of converter, from the narrowest. */
export const Breadth = { listed: 0, uuid: 1, custom: 2, open: 3 } as const

/** The source of a converter's regex. */
export function sourceOf({ regex }: BaseConverter): string {
  return typeof regex === 'string' ? regex : regex.source
}

/** Whether a converter's text stays within one segment. */
export function isIsolating(converter: BaseConverter): boolean {
  if (converter.partIsolating !== undefined) return converter.partIsolating
  const source = sourceOf(converter)
  if (!source.includes('/')) return true
  // A regex that names the slash only to exclude it still spans segments if a wildcard follows, as in `[^/].*`.
  const rest = source.replace(/\[\^[^\]]*\/[^\]]*\]|\\[^/SWD]/g, '')
  return !/[/.]|\\[SWD]/.test(rest)
}

/** Names a built-in converter's arguments, given by position or keyword, and checks their types. */
export function nameArguments<Options>(
  given: readonly unknown[],
  types: { [Name in keyof Options]-?: 'count' | 'number' | 'boolean' },
): Options {
  const expected = new Map<string, string>(Object.entries(types))
  const names = [...expected.keys()]
  const entries = given.flatMap((argument, index): [string, unknown][] =>
    typeof argument === 'object' && argument !== null
      ? Object.entries(argument)
      : [[names[index] ?? `number ${index + 1}`, argument]],
  )
  const options: Record<string, unknown> = {}
  for (const [name, value] of entries) {
    const type = expected.get(name)
    if (type === undefined) {
      throw new TypeError(`it has no argument ${name}. It takes ${names.join(', ') || 'none'}.`)
    }
    if (value === null || value === undefined) continue
    if (name in options) throw new TypeError(`${name} is given twice. Remove one.`)
    const fits = type === 'count' ? Number.isSafeInteger(value) && Number(value) >= 0 : typeof value === type
    if (!fits) throw new TypeError(`${name} must be a ${type}, not '${value}'.`)
    options[name] = value
  }
  return options as Options
}
