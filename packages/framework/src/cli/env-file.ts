import { existsSync, statSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { parseEnv } from 'node:util'
import { readTextFile } from '../config/text-file.js'
import { explainingConfig, UsageError } from './failure.js'

const BLANK_OR_COMMENT = /[^\S\n]*(?:#.*)?(?:\n|$)/y
const NAME = /[^\S\n]*(?:export[^\S\n]+)?([\w.-]+)[^\S\n]*=[^\S\n]*/y
const VALUE = /("[^"]*"|'[^']*'|`[^`]*`)[^\S\n]*(?:#.*)?(?:\n|$)|(?!["'`])(.*)\n?/y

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
  const text = explainingConfig(() => readTextFile(file))
  const variables = new Map<string, string>()
  let position = 0
  const take = (pattern: RegExp): RegExpExecArray | null => {
    const scanner = Object.assign(new RegExp(pattern), { lastIndex: position })
    const match = scanner.exec(text)
    if (match) position = scanner.lastIndex
    return match
  }
  const refuse = (reason: string): never => {
    throw new UsageError(`Cannot load ${file}: line ${text.slice(0, position).split('\n').length} ${reason}.`)
  }
  while (position < text.length) {
    if (take(BLANK_OR_COMMENT)) continue
    const [, name = ''] = take(NAME) ?? refuse('is not NAME=value or a # comment')
    const [, quoted, bare = ''] =
      take(VALUE) ?? refuse('has a quote that does not close at the end of its value')
    const { value = '' } = parseEnv(`value=${quoted ?? bare.trim()}\n`) as { value?: string }
    variables.set(name, value)
  }
  return variables
}

/** A folder named `.env` is a Python environment. */
function isReadable(path: string): boolean {
  return existsSync(path) && !statSync(path).isDirectory()
}
