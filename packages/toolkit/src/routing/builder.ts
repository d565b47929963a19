import { isDeepStrictEqual } from 'node:util'
import { ValidationError } from './base-converter.js'
import { encodePath, encodeQueryValue, hasDotSegment } from './encoding.js'
import { isValidDomain, toAsciiHost } from './hosts.js'
import type { Route } from './route.js'
import type { Variable } from './variable.js'

/** Values to build with: an object, or pairs such as a `MultiDict` or `URLSearchParams`. */
export type BuildValues = object | Iterable<readonly [string, unknown]>

/** The values that count, by name. */
export type Values = ReadonlyMap<string, unknown>

/** A rule filled in. */
export interface Built {
  readonly route: Route
  readonly domain: string
  readonly path: string
}

/** Drops `null` and `undefined`, and gathers the values of a repeated key in an array. */
export function collectValues(given: BuildValues): Values {
  const values = new Map<string, unknown>()
  if (!(Symbol.iterator in given)) {
    for (const [key, value] of Object.entries(given)) if (isPresent(value)) values.set(key, value)
    return values
  }
  const lists = new Map<string, unknown[]>()
  for (const [key, value] of given) {
    if (!isPresent(value)) continue
    const list = lists.get(key) ?? []
    list.push(value)
    lists.set(key, list)
    values.set(key, list.length === 1 ? value : list)
  }
  return values
}

/** Fills a rule in, or says why it can't take these values. */
export function fill(route: Route, values: Values): Built | string {
  const obstacle = findObstacle(route, values)
  if (obstacle !== undefined) return obstacle
  try {
    return { route, domain: fillDomain(route, values), path: fillPath(route, values) }
  } catch (error) {
    if (error instanceof ValidationError) return error.message
    throw error
  }
}

/** The query, with its `?`, for the values that the rule has no place for. */
export function buildQuery(route: Route, values: Values): string {
  const keys = [...values.keys()].filter((key) => !route.arguments.has(key))
  if (route.map.sortParameters) keys.sort()
  const pairs: string[] = []
  for (const key of keys) {
    const value = values.get(key)
    for (const item of Array.isArray(value) || value instanceof Set ? value : [value]) {
      if (!isPresent(item)) continue
      const text = item instanceof Date ? item.toISOString() : String(item)
      pairs.push(`${encodeQueryValue(key)}=${encodeQueryValue(text)}`)
    }
  }
  return pairs.length === 0 ? '' : `?${pairs.join('&')}`
}

/** Writes one variable's value. A refusal names the variable. */
export function writeValue(variable: Variable, value: unknown): string {
  try {
    return variable.write(value)
  } catch (cause) {
    if (!(cause instanceof ValidationError)) throw cause
    const reason = cause.message === '' ? '' : `: ${cause.message}`
    throw new ValidationError(`refuses the value of '${variable.name}'${reason}`, { cause })
  }
}

function isPresent(value: unknown): boolean {
  return value !== undefined && value !== null
}

export function findObstacle(
  { rule: { defaults = {} }, variables }: Route,
  values: Values,
): string | undefined {
  const missing = variables.filter(({ name }) => !values.has(name) && !Object.hasOwn(defaults, name))
  if (missing.length > 0) return `is missing a value for ${missing.map(({ name }) => `'${name}'`).join(', ')}`
  for (const [name, value] of Object.entries(defaults)) {
    if (values.has(name) && !isDeepStrictEqual(values.get(name), value)) {
      return `is only for the default value of '${name}'`
    }
  }
  return undefined
}

function fillVariable(route: Route, variable: Variable, values: Values): string {
  return writeValue(variable, values.get(variable.name) ?? route.rule.defaults?.[variable.name])
}

function fillDomain(route: Route, values: Values): string {
  if (route.domain.every((token) => typeof token === 'string')) return route.domain.join('')
  const pieces = route.domain.map((token) =>
    typeof token === 'string' ? token : decodeURIComponent(fillVariable(route, token, values)),
  )
  const domain = toAsciiHost(pieces.join(''))
  if (!isValidDomain(domain, route.map.hostMatching)) {
    throw new ValidationError(`can't have '${domain}' in a host name`)
  }
  return domain
}

function fillPath(route: Route, values: Values): string {
  let path = ''
  for (const token of route.path) {
    const text = typeof token === 'string' ? encodePath(token) : fillVariable(route, token, values)
    // A value's last slash would merge with the rule's own and be lost.
    const beforeLastSlash = route.endsInSlash && token === route.path.at(-2) && route.path.at(-1) === '/'
    path += beforeLastSlash ? text.replace(/\/$/, '%2F') : text
  }
  if (path.startsWith('//') || hasDotSegment(path)) {
    throw new ValidationError(`would give '${path}', which a browser resolves to another URL`)
  }
  return path
}
