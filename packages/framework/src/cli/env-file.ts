import cluster from 'node:cluster'
import { existsSync, statSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { parseEnv } from 'node:util'
import { readTextFile } from '../config/text-file.js'
import { UsageError, withUsageErrors } from './failure.js'

const BLANK_OR_COMMENT = /[^\S\n]*(?:#.*)?(?:\n|$)/y
const NAME = /[^\S\n]*(?:export[^\S\n]+)?([\w.-]+)[^\S\n]*=([^\S\n]*)/y
const VALUE = /("[^"]*"|'[^']*'|`[^`]*`)[^\S\n]*(?:#.*)?(?:\n|$)|(?!["'`])(.*)\n?/y
/** A quoted value with its own quote escaped inside. It is tried after `VALUE`, so `"C:\dir\"` keeps its backslashes. */
const ESCAPED_VALUE = /(["'`])((?:\\[\s\S]|(?!\1)[^\\])*)\1[^\S\n]*(?:#.*)?(?:\n|$)/y

/** What follows the `=` when a value is probably not read as its author meant, and the advice. None quotes the value. */
const LIKELY_SLIPS: readonly (readonly [RegExp, string])[] = [
  [
    /^(?:#|[^\S\n]*[^\s"'`#](?:[^#\n]*[^\s#])?#)/,
    `the value of NAME ends at its #, which starts a comment. To keep the #, write NAME="the value"; for a comment, put a space before it.`,
  ],
  [
    /^\s*(["'`])(?:(?!\1)[\s\S])*\\\1\s*#.*\1/,
    'the value of NAME ends at an escaped quote, since a # follows that. Put the value in another kind of quote.',
  ],
  [/^[^\S\n]*[“”„‘’].*[“”‘’]\s*$/, 'the curly quotes around NAME are part of its value. Use straight ones.'],
  [
    /^[^\S\n]*(?:"[^"]*|(?![\s"'`])[^#\n]*)\$\{\w+[:}]/,
    "the value of NAME refers to another variable, which is not expanded. Write the value out, or put it in 'single quotes' to keep it as it is.",
  ],
]

/** The files that may set variables, the strongest first: the one named, then `.env` here or in the package's root. */
export function envFilesFor(named: string | undefined): string[] {
  const nearby = [process.cwd(), packageRootOf(process.cwd())].flatMap((folder) =>
    folder === undefined ? [] : join(folder, '.env'),
  )
  return [...new Set(named === undefined ? nearby : [resolve(named), ...nearby])]
}

/** Sets the variables of the env files, but for those that are set already. */
export function loadEnvFiles(named: string | undefined): void {
  if (named !== undefined && !isReadable(named)) throw new UsageError(`There is no env file at ${named}.`)
  for (const file of envFilesFor(named).filter(isReadable)) {
    for (const [name, value] of readEnvFile(file)) process.env[name] ??= value
  }
}

/** The nearest folder, from `folder` upwards, that has a package.json. */
export function packageRootOf(folder: string): string | undefined {
  if (existsSync(join(folder, 'package.json'))) return folder
  return dirname(folder) === folder ? undefined : packageRootOf(dirname(folder))
}

/** `parseEnv` gets one value at a time: given a stray line or an open quote, it silently loses the variables after it. */
function readEnvFile(file: string): Map<string, string> {
  const text = withUsageErrors(() => readTextFile(file))
  const variables = new Map<string, string>()
  let position = 0
  const take = (pattern: RegExp): RegExpExecArray | null => {
    const match = Object.assign(new RegExp(pattern), { lastIndex: position }).exec(text)
    position += match?.[0].length ?? 0
    return match
  }
  const lineAt = (offset: number): number => text.slice(0, offset).split('\n').length
  const refuse = (reason: string): never => {
    throw new UsageError(`Cannot load ${file}: line ${lineAt(position)} ${reason}.`)
  }
  while (position < text.length) {
    if (take(BLANK_OR_COMMENT)) continue
    const start = position
    const [, name = '', space = ''] = take(NAME) ?? refuse('is not NAME=value or a # comment')
    const match = take(VALUE)
    if (match) {
      const [, quoted, bare = ''] = match
      const { value = '' } = parseEnv(`value=${quoted ?? bare.trim()}\n`) as { value?: string }
      variables.set(name, value)
      const [, advice] = LIKELY_SLIPS.find(([pattern]) => pattern.test(space + match[0])) ?? []
      if (advice) warn(`${file}, line ${lineAt(start)}: ${advice.replaceAll('NAME', name)}`)
    } else {
      const [, quote = '', escaped = ''] =
        take(ESCAPED_VALUE) ?? refuse('has a quote that does not close at the end of its value')
      variables.set(name, unescapeValue(escaped, quote))
    }
  }
  return variables
}

function unescapeValue(text: string, quote: string): string {
  return text.replace(/\\(.)/g, (sequence, character: string) => {
    if (character === quote || character === '\\') return character
    return character === 'n' && quote === '"' ? '\n' : sequence
  })
}

/** Workers read the same files as their primary process, which has already warned. */
function warn(message: string): void {
  if (!cluster.isWorker) console.error(`warning: ${message}`)
}

/** A folder named `.env` is a Python environment. */
function isReadable(path: string): boolean {
  return existsSync(path) && !statSync(path).isDirectory()
}
