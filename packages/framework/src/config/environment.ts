import { ConfigError } from './errors.js'
import { parseJson } from './json.js'
import { isBuiltInKey, isConfigKey } from './keys.js'
import { checkValue, holdsText } from './values.js'

/** Turns an environment variable's text into a value. If it throws, the text is the value. */
export type EnvLoader = (text: string) => unknown

/** The keys that the variables named `prefix_*` set. Nested ones are merged into copies of those in `current`. */
export function readPrefixedEnv(prefix: string, current: object, loads?: EnvLoader): Record<string, unknown> {
  const start = prefix.endsWith('_') ? prefix : `${prefix}_`
  const values: Record<string, unknown> = {}
  for (const variable of Object.keys(process.env).sort()) {
    const [key = '', ...path] = variable.slice(start.length).split('__')
    if (!variable.startsWith(start) || !isConfigKey(key)) continue
    const value = readText(key, process.env[variable] ?? '', loads)
    const merged = withNested(Reflect.get(key in values ? values : current, key), path, value, variable)
    values[key] = checkValue(key, merged, `the environment variable ${variable}`)
  }
  return values
}

function readText(key: string, text: string, loads: EnvLoader | undefined): unknown {
  const value = loadOrKeep(loads ?? parseJson, text)
  if (holdsText(key))
    return value === null || typeof value === 'string' || value instanceof Uint8Array ? value : text
  if (isBuiltInKey(key) || loads) return value
  return isMoreLikelyText(value, text) ? text : value
}

function loadOrKeep(load: EnvLoader, text: string): unknown {
  try {
    return load(text)
  } catch {
    return text
  }
}

/** A long run of digits, or a short hash such as `7104e32`, is an id that a number would spoil. */
function isMoreLikelyText(value: unknown, text: string): boolean {
  if (typeof value === 'bigint') return true
  return typeof value === 'number' && /^\d+e\d+$/i.test(text) && !Number.isSafeInteger(value)
}

/** Copies as it goes, since `parent` may be a constant that several apps have loaded. */
function withNested(parent: unknown, [key, ...path]: string[], value: unknown, variable: string): unknown {
  if (key === undefined) return value
  if (key === '')
    throw new ConfigError(`The environment variable ${variable} has an empty name beside a "__".`)
  const table = parent ?? {}
  if (!isPlainObject(table)) {
    throw new ConfigError(
      `The environment variable ${variable} sets ${key} inside a value that is not a plain object.`,
    )
  }
  const child = Object.hasOwn(table, key) ? table[key] : undefined
  return { ...table, [key]: withNested(child, path, value, variable) }
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return [Object.prototype, null].includes(Object.getPrototypeOf(value))
}
