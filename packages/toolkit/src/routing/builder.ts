// Builds URLs: chooses one of an endpoint's rules, fills in its variables, and adds the query and the host.

import { isDeepStrictEqual } from 'node:util'
import {
  encodePath,
  encodeQueryValue,
  hasDotSegment,
  isSecure,
  isValidDomain,
  toAsciiHost,
} from '../http/url-encoding.js'
import type { CompiledRule, Variable } from './compiler.js'
import { ValidationError } from './converters.js'

/** The options of `MapAdapter.build`. */
export interface BuildOptions {
  /** Uses only rules that take this method. */
  method?: string
  /** Gives the scheme and host even when they are the current ones. */
  external?: boolean
  /** The scheme of a whole URL. Giving one asks for a whole URL, unless `external` is false. */
  scheme?: string
  /** Whether values that the rule has no place for become the query. By default they do. */
  appendUnknown?: boolean
  /** Leaves a variable empty if its value is `''`, although the rule will not match that URL. By default it is refused. */
  allowEmpty?: boolean
}

/** Values to build with: an object, or pairs such as a `MultiDict` or `URLSearchParams`. */
export type BuildValues = object | Iterable<readonly [string, unknown]>

/** No rule of the endpoint can build a URL from the values. */
export class BuildError extends Error {
  override name = 'BuildError'
  /** The endpoint that was asked for. */
  readonly endpoint: string
  readonly values: Readonly<Record<string, unknown>>
  readonly method: string | undefined
  /** Whether a rule had every value that it needs, but refused one. Such a value often comes from a client. */
  valueRefused = false

  constructor(
    endpoint: string,
    values: Readonly<Record<string, unknown>> = {},
    method?: string,
    reason = '',
  ) {
    super(`Could not build a URL for the endpoint '${endpoint}'. ${reason}`.trimEnd())
    this.endpoint = endpoint
    this.values = values
    this.method = method
  }
}

/** What building and redirecting read from a `MapAdapter`. */
export interface BoundMap {
  readonly map: {
    readonly hostMatching: boolean
    readonly sortParameters: boolean
    readonly endpoints: EndpointIndex
  }
  readonly serverName: string
  readonly subdomain: string | undefined
  readonly scriptName: string
  readonly urlScheme: string
  readonly queryString: string
  readonly defaultMethod: string
  getHost(domain?: string): string
}

/** Values by name, without those that are `null` or `undefined`. */
type Values = ReadonlyMap<string, unknown>

/** A rule with its variables filled in. */
interface FilledRule {
  readonly compiled: CompiledRule
  readonly domain: string
  readonly path: string
}

const SCHEME = /^[a-z][a-z\d+.-]*$/

/** A map's rules by endpoint, each list in the order that building tries them. */
export class EndpointIndex {
  readonly #rules = new Map<string, CompiledRule[]>()

  /** Aliases go last. Otherwise more arguments come first, then more defaults, then the rule declared earlier. */
  add(compiled: CompiledRule): void {
    const rules = this.#rules.get(compiled.rule.endpoint) ?? []
    this.#rules.set(compiled.rule.endpoint, rules)
    const position = rules.findLastIndex((other) => compareForBuilding(other, compiled) <= 0) + 1
    rules.splice(position, 0, compiled)
    if (rules.length === 1) return
    // A match of a rule that follows one with defaults may be redirected to that one. Only flagged rules are checked.
    if (compiled.rule.defaults !== undefined)
      for (const later of rules.slice(position + 1)) later.mayRedirect = true
    const previous = rules[position - 1]
    if (previous?.mayRedirect || previous?.rule.defaults !== undefined) compiled.mayRedirect = true
  }

  get(endpoint: string): readonly CompiledRule[] {
    return this.#rules.get(endpoint) ?? []
  }

  names(): Iterable<string> {
    return this.#rules.keys()
  }
}

function compareForBuilding(a: CompiledRule, b: CompiledRule): number {
  return (
    Number(a.rule.alias) - Number(b.rule.alias) ||
    b.arguments.size - a.arguments.size ||
    Object.keys(b.rule.defaults ?? {}).length - Object.keys(a.rule.defaults ?? {}).length
  )
}

/** Builds the URL of an endpoint, or throws `BuildError`. */
export function buildUrl(
  urls: BoundMap,
  endpoint: string,
  given: BuildValues,
  options: BuildOptions,
): string {
  const values = collectValues(given)
  const { allowEmpty } = options
  const method = options.method?.toUpperCase()
  const rules = urls.map.endpoints.get(endpoint)
  const filled =
    fillBest(urls, rules, values, method ?? urls.defaultMethod, allowEmpty) ??
    (method === undefined ? fillBest(urls, rules, values, undefined, allowEmpty) : undefined)
  if (filled === undefined) throw buildErrorFor(urls, endpoint, values, method, allowEmpty)
  const query = options.appendUnknown === false ? '' : buildQuery(urls, filled.compiled, values)
  const external = filled.compiled.websocket || (options.external ?? Boolean(options.scheme))
  return urlOf(urls, filled, external, options.scheme) + query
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

/** Fills in the first rule that takes the values. With host matching, one on the current host is preferred. */
export function fillBest(
  urls: BoundMap,
  rules: readonly CompiledRule[],
  values: Values,
  method: string | undefined,
  allowEmpty = false,
): FilledRule | undefined {
  let elsewhere: FilledRule | undefined
  for (const compiled of rules) {
    if (method !== undefined && !compiled.allows(method)) continue
    const filled = fill(urls, compiled, values, allowEmpty)
    if (typeof filled === 'string') continue
    if (!urls.map.hostMatching || filled.domain === urls.serverName) return filled
    elsewhere ??= filled
  }
  return elsewhere
}

/** The URL of a filled rule: only a path, unless it is on another host or `external` is set. */
export function urlOf(
  urls: BoundMap,
  { compiled, domain, path }: FilledRule,
  external: boolean,
  scheme?: string,
): string {
  const isHere = urls.map.hostMatching
    ? domain === '' || domain === urls.serverName
    : domain === urls.subdomain
  if (isHere && !external) return urls.scriptName + path
  return `${schemeFor(compiled, scheme || urls.urlScheme)}://${urls.getHost(domain)}${urls.scriptName}${path}`
}

function schemeFor({ rule }: CompiledRule, wanted: string): string {
  const scheme = wanted.toLowerCase()
  if (!SCHEME.test(scheme)) throw new TypeError(`'${wanted}' is not a URL scheme. Write one such as 'https'.`)
  if (rule.websocket) return isSecure(scheme) ? 'wss' : 'ws'
  return scheme === 'ws' ? 'http' : scheme === 'wss' ? 'https' : scheme
}

/** Fills a rule in, or says why it can't take these values. */
function fill(
  urls: BoundMap,
  compiled: CompiledRule,
  values: Values,
  allowEmpty = false,
): FilledRule | string {
  const mismatch = findMismatch(compiled, values)
  if (mismatch !== undefined) return mismatch
  const textOf = (variable: Variable): string => {
    const value = values.get(variable.name) ?? compiled.defaults?.[variable.name]
    return allowEmpty && value === '' ? '' : writeValue(variable, value)
  }
  try {
    return { compiled, domain: fillDomain(urls, compiled, textOf), path: fillPath(compiled, textOf) }
  } catch (error) {
    if (error instanceof ValidationError) return error.message
    throw error
  }
}

/** Writes one variable's value. A refusal names the variable. */
export function writeValue(variable: Variable, value: unknown): string {
  try {
    return variable.toUrl(value)
  } catch (cause) {
    if (!(cause instanceof ValidationError)) throw cause
    const reason = cause.message === '' ? '' : `: ${cause.message}`
    throw new ValidationError(`refuses the value of '${variable.name}'${reason}`, { cause })
  }
}

function isPresent(value: unknown): boolean {
  return value !== undefined && value !== null
}

/** Says why the rule is not for these values, if one is missing or differs from the rule's default. */
function findMismatch(
  { rule: { defaults = {} }, variables }: CompiledRule,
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

function fillDomain(
  { map }: BoundMap,
  compiled: CompiledRule,
  textOf: (variable: Variable) => string,
): string {
  if (compiled.domain.every((token) => typeof token === 'string')) return compiled.domain.join('')
  const pieces = compiled.domain.map((token) =>
    typeof token === 'string' ? token : decodeURIComponent(textOf(token)),
  )
  const domain = toAsciiHost(pieces.join(''))
  if (!isValidDomain(domain, map.hostMatching)) {
    throw new ValidationError(`can't have '${domain}' in a host name`)
  }
  return domain
}

function fillPath(compiled: CompiledRule, textOf: (variable: Variable) => string): string {
  let path = ''
  for (const token of compiled.path) {
    const text = typeof token === 'string' ? encodePath(token) : textOf(token)
    // A value's last slash would merge with the rule's own and be lost.
    const beforeLastSlash =
      compiled.endsInSlash && token === compiled.path.at(-2) && compiled.path.at(-1) === '/'
    path += beforeLastSlash ? text.replace(/\/$/, '%2F') : text
  }
  if (path.startsWith('//') || hasDotSegment(path)) {
    throw new ValidationError(`would give '${path}', which a browser resolves to another URL`)
  }
  return path
}

/** The query, with its `?`, for the values that the rule has no place for. */
function buildQuery({ map }: BoundMap, compiled: CompiledRule, values: Values): string {
  const keys = [...values.keys()].filter((key) => !compiled.arguments.has(key))
  if (map.sortParameters) keys.sort()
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

/** The error that says, for each rule of the endpoint, why it could not be used. */
function buildErrorFor(
  urls: BoundMap,
  endpoint: string,
  values: Values,
  method: string | undefined,
  allowEmpty: boolean | undefined,
): BuildError {
  const { endpoints } = urls.map
  const rules = endpoints.get(endpoint)
  const takesMethod = (compiled: CompiledRule): boolean => method === undefined || compiled.allows(method)
  const reasons = rules.map((compiled) =>
    takesMethod(compiled)
      ? `The rule '${compiled.rule.rule}' ${fill(urls, compiled, values, allowEmpty)}.`
      : `The rule '${compiled.rule.rule}' takes ${[...(compiled.rule.methods ?? [])].join(', ')}, not ${method}.`,
  )
  if (rules.length === 0) {
    const nearest = nearestEndpoint(String(endpoint), endpoints.names())
    reasons.push(`No rule has that endpoint.${nearest === undefined ? '' : ` Did you mean '${nearest}'?`}`)
  }
  const error = new BuildError(endpoint, Object.fromEntries(values), method, reasons.join(' '))
  error.valueRefused = rules.some(
    (compiled) => takesMethod(compiled) && findMismatch(compiled, values) === undefined,
  )
  return error
}

/** Names are compared by this many characters at most, since one may come from a client. */
const COMPARED_LENGTH = 100

/** The known name that is most like `name`. A blueprint's `blog.index` counts as close to `index`. */
function nearestEndpoint(name: string, known: Iterable<string>): string | undefined {
  const wanted = name.slice(0, COMPARED_LENGTH).toLowerCase()
  let nearest: string | undefined
  let least = Infinity
  for (const candidate of known) {
    const whole = candidate.slice(0, COMPARED_LENGTH).toLowerCase()
    const last = whole.slice(whole.lastIndexOf('.') + 1)
    const difference = Math.min(differenceOf(wanted, whole), differenceOf(wanted, last) + 0.1)
    if (difference < least) {
      nearest = candidate
      least = difference
    }
  }
  return nearest
}

/** From 0 for equal texts to 1: the share of characters outside their longest common subsequence. */
function differenceOf(a: string, b: string): number {
  let previous = new Array<number>(b.length + 1).fill(0)
  for (let i = 0; i < a.length; i++) {
    const row = [0]
    for (let j = 0; j < b.length; j++) {
      row.push(a[i] === b[j] ? (previous[j] ?? 0) + 1 : Math.max(previous[j + 1] ?? 0, row[j] ?? 0))
    }
    previous = row
  }
  return 1 - (2 * (previous[b.length] ?? 0)) / (a.length + b.length || 1)
}
