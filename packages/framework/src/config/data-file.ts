import { extname } from 'node:path'
import { loadToml } from '../libraries.js'
import { brokenFile, type Place } from './errors.js'
import { parseJson } from './json.js'
import { readTextFile } from './text-file.js'

/** Turns a file's text into an object of keys and values. */
export type ConfigLoader = (text: string) => unknown

const TOML_OPTIONS = { integersAsBigInt: 'asNeeded' } as const
const LOADERS = new Map<string, ConfigLoader>([
  ['.json', parseJson],
  ['.toml', parseToml],
])

const SLIPS: readonly (readonly [RegExp, string])[] = [
  [
    /^[\u00a0\u2000-\u200f\u202f\u2060\u3000\ufeff]/,
    'this is a no-break space or an invisible character. Delete it, or type a plain space.',
  ],
  [/^[“”„‘’]/, 'this is a curly quote. Use a straight one.'],
  [/^```/, 'this is a Markdown code fence. Delete the line.'],
  [
    /^(?:NaN|-?Infinity)\b/,
    'expected a value. JSON has no NaN or Infinity, and TOML writes them nan and inf.',
  ],
  [
    /^(?:True|False|None)\b(?! *=)/,
    'expected a value. Write true or false in lower case, and for None write null in JSON or leave the key out.',
  ],
]

/** Whether `path` has the extension of a format that needs no `load` option. */
export function isDataFile(path: string): boolean {
  return LOADERS.has(extname(path).toLowerCase())
}

/** The keys and values in the file at `path`, read by `load` or else as its extension says. */
export function readDataFile(path: string, load = LOADERS.get(extname(path).toLowerCase())): object {
  if (load === undefined) {
    throw brokenFile(
      path,
      'it is not a .json or .toml file. Pass a load function, or use fromModule for code.',
    )
  }
  const data = parse(path, readTextFile(path), load === JSON.parse ? parseJson : load)
  if (data instanceof Promise) throw brokenFile(path, 'the load function must not be async.')
  if (typeof data === 'object' && data !== null && !Array.isArray(data)) return data
  throw brokenFile(path, 'it must hold an object of keys and values.')
}

function parse(path: string, text: string, load: ConfigLoader): unknown {
  try {
    return load(text)
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error)
    // TOML errors go on to quote the lines around the fault, and a cause is printed with its error.
    if (hasPlace(error)) throw brokenFile(path, hintAt(text, error) ?? reason.replace(/\n.*/s, ''), error)
    throw brokenFile(path, reason, undefined, error)
  }
}

/** The cause of a syntax error, where the text at its place is a common slip that the parser's message would not name. */
function hintAt(text: string, { line, column }: Place): string | undefined {
  const rest = text.split('\n')[line - 1]?.slice(column - 1) ?? ''
  return SLIPS.find(([pattern]) => pattern.test(rest))?.[1]
}

function parseToml(text: string): unknown {
  const data = loadToml().parse(text, TOML_OPTIONS)
  refuseImpossibleDates(text)
  return withPlainObjects(data)
}

/**
 * The parser reads 30 February as a day in March. Only it can tell a date from the same text in a string, a comment or
 * a key, so each such day is replaced in turn by one that it does refuse.
 */
function refuseImpossibleDates(text: string): void {
  for (const { 0: date, index } of text.matchAll(/\d{4}-(?:0[1-9]|1[0-2])-(?:29|30|31)/g)) {
    if (new Date(date).toISOString().startsWith(date)) continue
    try {
      loadToml().parse(`${text.slice(0, index + 8)}32${text.slice(index + 10)}`, TOML_OPTIONS)
    } catch (error) {
      if (/invalid date/.test(String(error))) throw error
    }
  }
}

/** The parser's tables have no prototype, so unlike JSON's objects they would throw when turned into a string. */
function withPlainObjects(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withPlainObjects)
  if (typeof value !== 'object' || value === null || value instanceof Date) return value
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withPlainObjects(item)]))
}

function hasPlace(error: unknown): error is Place {
  const place = error as Partial<Place> | undefined
  return typeof place?.line === 'number' && typeof place.column === 'number'
}
