// The public classes of routing: a `Rule` goes into a `UrlMap`, and binding the map gives a `MapAdapter`, which matches
// and builds URLs. Each of the three refers to the others. The work is done in the files that they import.

import { BadRequest, HTTPException, MethodNotAllowed, NotFound } from '../exceptions/index.js'
import { isThenable } from '../gateway/maybe-promise.js'
import type { Environ } from '../gateway/protocol.js'
import { isToken } from '../http/options-header.js'
import {
  decodePath,
  ensureEncodedPath,
  isSecure,
  normalizeHost,
  subdomainOf,
  toAsciiHost,
  withOneLeadingSlash,
} from '../http/url-encoding.js'
import { checkOptions, type OptionNames } from '../options.js'
import { type BuildOptions, type BuildValues, buildUrl, EndpointIndex } from './builder.js'
import { badRule, CompiledRule, OTHER_METHODS, parseRule, RuleCompiler, type RulePart } from './compiler.js'
import { type BaseConverter, DEFAULT_CONVERTERS } from './converters.js'
import { RuleTree, Search } from './matcher.js'
import type { EndpointMatch, MatchesOfGroup, MatchOfRule, MatchTable } from './params.js'
import {
  checkRedirectTarget,
  RequestRedirect,
  redirectToCanonical,
  redirectToPath,
  redirectToTarget,
  redirectToTemplate,
} from './redirects.js'

declare module './converters.js' {
  interface BaseConverter<Value> {
    /** The map whose rule uses this converter. */
    readonly map: UrlMap
  }
}

/** A converter's class. It gets the map, the rule's arguments and, if there are keyword arguments, an object of them. */
export type ConverterClass = new (map: UrlMap, ...args: never[]) => BaseConverter

/** Where a rule redirects to: a URL with `<name>` for the rule's values, or a function that returns one. */
export type RedirectTarget = string | ((urls: MapAdapter, values: Record<string, unknown>) => string)

/** The options of a `Rule`. */
export interface RuleOptions {
  /** The name that matching gives and building takes. By default, the rule's text. */
  endpoint?: string
  /** By default every method. `HEAD` comes with `GET`. `['*']` is every method that no rule of the same shape names. */
  methods?: readonly string[] | ReadonlySet<string>
  /** Values that a match gives beside those in the URL. */
  defaults?: Readonly<Record<string, unknown>>
  /** May hold variables. By default, the map's `defaultSubdomain`. */
  subdomain?: string
  /** The whole host, for a map with `hostMatching`. May hold variables. */
  host?: string
  /** Overrides the map's `strictSlashes`. */
  strictSlashes?: boolean
  /** Overrides the map's `mergeSlashes`. */
  mergeSlashes?: boolean
  /** Redirects there instead of matching. */
  redirectTo?: RedirectTarget
  /** Redirects to the URL that the endpoint's other rules build. */
  alias?: boolean
  /** Builds URLs, but never matches. */
  buildOnly?: boolean
  /** Matches only WebSocket requests, and builds `ws:` or `wss:` URLs. */
  websocket?: boolean
  /** Also takes `OPTIONS`, unless a rule of the same shape declares that method. */
  provideAutomaticOptions?: boolean
}

/** What a map can add: a rule, or a group of them. */
export interface RuleFactory {
  getRules(map: UrlMap): Iterable<Rule>
}

const RULE_OPTIONS: OptionNames<RuleOptions> = {
  endpoint: true,
  methods: true,
  defaults: true,
  subdomain: true,
  host: true,
  strictSlashes: true,
  mergeSlashes: true,
  redirectTo: true,
  alias: true,
  buildOnly: true,
  websocket: true,
  provideAutomaticOptions: true,
}

const WEBSOCKET_METHODS: readonly string[] = ['GET', 'HEAD', 'OPTIONS']

/** One URL pattern, such as `/post/<int:id>`, and the endpoint that it stands for. */
export class Rule<
  Text extends string = string,
  Endpoint extends string = Text,
  Defaults = unknown,
  Domain extends string = string,
> implements RuleFactory
{
  /** Only for the compiler: it has no value. */
  declare readonly '~matches'?: MatchTable<MatchOfRule<Text, Endpoint, Domain, Defaults>>
  readonly rule: string
  readonly endpoint: string
  /** In upper case, with the implied ones. `undefined` means every method. */
  readonly methods: ReadonlySet<string> | undefined
  readonly defaults: Readonly<Record<string, unknown>> | undefined
  readonly host: string | undefined
  readonly redirectTo: RedirectTarget | undefined
  readonly alias: boolean
  readonly buildOnly: boolean
  readonly websocket: boolean
  /** Whether `OPTIONS` is among the methods only because the option of this name put it there. */
  readonly provideAutomaticOptions: boolean
  /** The path's literals and variables, in order. */
  readonly parts: readonly RulePart[]
  /** @internal The methods that were asked for by name. */
  readonly declaredMethods: ReadonlySet<string> | undefined
  readonly #options: RuleOptions
  #map: UrlMap | undefined
  #compiled: CompiledRule | undefined

  constructor(
    rule: Text,
    options?: RuleOptions & { endpoint?: Endpoint; defaults?: Defaults; subdomain?: Domain; host?: Domain },
  )
  constructor(rule: string, options: RuleOptions = {}) {
    if (typeof rule !== 'string' || !rule.startsWith('/')) {
      throw badRule(String(rule), `a rule is a string that starts with a slash. Write '/${rule}'.`)
    }
    // A subclass may have options of its own.
    checkOptions('Rule', options, RULE_OPTIONS, { nearMissesOnly: new.target !== Rule })
    this.rule = rule
    this.#options = { ...options }
    this.endpoint = options.endpoint ?? rule
    this.defaults = options.defaults
    this.host = options.host
    this.redirectTo = options.redirectTo
    this.alias = options.alias ?? false
    this.buildOnly = options.buildOnly ?? false
    this.websocket = options.websocket ?? false
    this.parts = parseRule(rule)

    this.declaredMethods = readMethods(rule, options)
    const declared = this.declaredMethods?.has(OTHER_METHODS) ? undefined : this.declaredMethods
    this.provideAutomaticOptions =
      options.provideAutomaticOptions === true && declared?.has('OPTIONS') === false
    const implied = [
      ...(declared?.has('GET') ? ['HEAD'] : []),
      ...(this.provideAutomaticOptions ? ['OPTIONS'] : []),
    ]
    this.methods = declared && new Set([...declared, ...implied])
  }

  /** The map that the rule was added to. */
  get map(): UrlMap | undefined {
    return this.#map
  }

  /** The rule's own subdomain or, once it is in a map, the map's default. */
  get subdomain(): string | undefined {
    return this.#options.subdomain ?? this.#compiled?.subdomain
  }

  /** The rule's own setting or, once it is in a map, the map's. */
  get strictSlashes(): boolean | undefined {
    return this.#compiled?.strictSlashes ?? this.#options.strictSlashes
  }

  /** The rule's own setting or, once it is in a map, the map's. */
  get mergeSlashes(): boolean | undefined {
    return this.#compiled?.mergeSlashes ?? this.#options.mergeSlashes
  }

  /** The names of its variables and defaults. Those in its subdomain or host join once it is in a map. */
  get arguments(): ReadonlySet<string> {
    if (this.#compiled) return this.#compiled.arguments
    const names = this.parts.flatMap((part) => (part.type === 'variable' ? part.name : []))
    return new Set([...names, ...Object.keys(this.defaults ?? {})])
  }

  /** Each variable's converter, by the variable's name. Empty until the rule is in a map. */
  get converters(): Readonly<Record<string, BaseConverter>> {
    return this.#compiled?.converters ?? {}
  }

  getRules(_map: UrlMap): Iterable<Rule> {
    return [this]
  }

  /** A rule of the same class that is in no map yet. A subclass with other constructor arguments overrides this. */
  copy({ rule = this.rule, ...changes }: RuleOptions & { rule?: string } = {}): Rule {
    return new (this.constructor as typeof Rule)(rule, { ...this.#options, ...changes })
  }

  toString(): string {
    return this.rule
  }

  /** @internal Records that the rule has been added to `map`. */
  attach(map: UrlMap, compiled: CompiledRule): void {
    this.#map = map
    this.#compiled = compiled
  }
}

function readMethods(rule: string, { methods, websocket }: RuleOptions): Set<string> | undefined {
  if (methods === undefined) return undefined
  const names = typeof methods === 'string' ? [] : [...methods]
  if (names.length === 0 || !names.every((name) => typeof name === 'string' && isToken(name))) {
    throw badRule(rule, "methods must be a list of one or more names. Write methods: ['GET', 'POST'].")
  }
  const declared = names.map((name) => name.toUpperCase())
  if (websocket && !declared.every((name) => WEBSOCKET_METHODS.includes(name))) {
    throw badRule(
      rule,
      'a WebSocket rule takes only GET, HEAD and OPTIONS. Give other methods their own rule.',
    )
  }
  return new Set(declared)
}

/** Rules that are each added as a changed copy, so one group can be used many times. */
abstract class RuleGroup implements RuleFactory {
  readonly #rules: readonly RuleFactory[]
  readonly #change: (rule: Rule) => Rule

  constructor(rules: Iterable<RuleFactory>, change: (rule: Rule) => Rule) {
    this.#rules = [...rules]
    this.#change = change
  }

  getRules(map: UrlMap): Iterable<Rule> {
    return this.#rules.flatMap((factory) => Array.from(factory.getRules(map), this.#change))
  }
}

/** Puts a path before each of its rules. */
export class Submount<
  Path extends string = string,
  Factory extends RuleFactory = RuleFactory,
> extends RuleGroup {
  /** Only for the compiler: it has no value. */
  declare readonly '~matches'?: MatchTable<MatchesOfGroup<Factory, '', Path>>

  constructor(path: Path, rules: Iterable<Factory>) {
    const prefix = path.replace(/\/+$/, '')
    super(rules, (rule) => rule.copy({ rule: prefix + rule.rule }))
  }
}

/** Puts each of its rules on a subdomain. */
export class Subdomain<
  Name extends string = string,
  Factory extends RuleFactory = RuleFactory,
> extends RuleGroup {
  /** Only for the compiler: it has no value. */
  declare readonly '~matches'?: MatchTable<MatchesOfGroup<Factory, '', Name>>

  constructor(subdomain: Name, rules: Iterable<Factory>) {
    super(rules, (rule) => rule.copy({ subdomain }))
  }
}

/** Puts a prefix before the endpoint of each of its rules. */
export class EndpointPrefix<
  Prefix extends string = string,
  Factory extends RuleFactory = RuleFactory,
> extends RuleGroup {
  /** Only for the compiler: it has no value. */
  declare readonly '~matches'?: MatchTable<MatchesOfGroup<Factory, Prefix, ''>>

  constructor(prefix: Prefix, rules: Iterable<Factory>) {
    super(rules, (rule) => rule.copy({ endpoint: prefix + rule.endpoint }))
  }
}

/** The options of a `UrlMap`. Each is also a property, to be set before rules are added. */
export interface UrlMapOptions {
  strictSlashes?: boolean
  mergeSlashes?: boolean
  redirectDefaults?: boolean
  hostMatching?: boolean
  defaultSubdomain?: string
  sortParameters?: boolean
  /** Added to the built-in converters. */
  converters?: Readonly<Record<string, ConverterClass>>
}

/** The options of `UrlMap.bind`: what an environ would have told it. */
export interface BindOptions {
  /** Where the app is mounted. */
  scriptName?: string
  /** By default, the map's `defaultSubdomain`. */
  subdomain?: string
  /** By default `http`. With `ws` or `wss`, WebSocket rules match. */
  urlScheme?: string
  /** By default `GET`. */
  defaultMethod?: string
  /** The path to match when none is given. By default `/`. */
  pathInfo?: string
  /** What routing redirects keep. */
  queryString?: string
}

/** The options of `UrlMap.bindToEnviron`. */
export interface BindToEnvironOptions {
  /** The host that subdomains are under. By default, the request's host. */
  serverName?: string
  /** By default, what the request's host has before `serverName`. */
  subdomain?: string
}

const MAP_OPTIONS: OptionNames<UrlMapOptions> = {
  strictSlashes: true,
  mergeSlashes: true,
  redirectDefaults: true,
  hostMatching: true,
  defaultSubdomain: true,
  sortParameters: true,
  converters: true,
}
const BIND_OPTIONS: OptionNames<BindOptions> = {
  scriptName: true,
  subdomain: true,
  urlScheme: true,
  defaultMethod: true,
  pathInfo: true,
  queryString: true,
}
const BIND_ALIASES = { aliases: { queryArgs: 'queryString', scheme: 'urlScheme', method: 'defaultMethod' } }
const BIND_TO_ENVIRON_OPTIONS: OptionNames<BindToEnvironOptions> = { serverName: true, subdomain: true }

/** A set of rules. Bind it to a host or a request to match and build URLs. */
export class UrlMap<Factory extends RuleFactory = RuleFactory> {
  /** Whether a path must end as its rule does. If it lacks the rule's last slash, it is redirected. */
  strictSlashes: boolean
  /** Whether a path that matches only with its repeated slashes merged is redirected. */
  mergeSlashes: boolean
  /** Whether aliases, and URLs that spell out another rule's defaults, are redirected. */
  redirectDefaults: boolean
  /** Whether rules are matched by `host` instead of `subdomain`. */
  hostMatching: boolean
  /** The subdomain of rules that name none. */
  defaultSubdomain: string
  /** Whether built queries are sorted by key. */
  sortParameters: boolean
  /** The converters that this map's rules can name. */
  converters: Record<string, ConverterClass>
  /** @internal The rules, arranged for matching. */
  readonly tree = new RuleTree()
  /** @internal The rules, arranged for building. */
  readonly endpoints = new EndpointIndex()
  readonly #compiler: RuleCompiler = new RuleCompiler(this)
  readonly #rules: Rule[] = []

  constructor(rules: Iterable<Factory> = [], options: UrlMapOptions = {}) {
    checkOptions('UrlMap', options, MAP_OPTIONS, { nearMissesOnly: new.target !== UrlMap })
    this.strictSlashes = options.strictSlashes ?? true
    this.mergeSlashes = options.mergeSlashes ?? true
    this.redirectDefaults = options.redirectDefaults ?? true
    this.hostMatching = options.hostMatching ?? false
    this.defaultSubdomain = options.defaultSubdomain ?? ''
    this.sortParameters = options.sortParameters ?? false
    this.converters = { ...DEFAULT_CONVERTERS, ...options.converters }
    for (const rule of rules) this.add(rule)
  }

  /** Adds a rule or a group of them. Throws for a bad rule, or one that takes the same requests as another. */
  add(factory: RuleFactory): void {
    for (const rule of factory.getRules(this)) {
      if (rule.map !== undefined) throw badRule(rule.rule, 'it is in a map already. Add rule.copy() instead.')
      const compiled = new CompiledRule(rule, this.#compiler)
      checkRedirectTarget(compiled)
      if (!rule.buildOnly) this.tree.add(compiled)
      this.endpoints.add(compiled)
      this.#rules.push(rule)
      rule.attach(this, compiled)
    }
  }

  /** Every rule in the order added, or one endpoint's in the order that building tries them. */
  iterRules(endpoint?: string): IterableIterator<Rule> {
    const rules =
      endpoint === undefined ? this.#rules : this.endpoints.get(endpoint).map(({ rule }) => rule as Rule)
    return rules.values()
  }

  /** Whether some rule of the endpoint has all of these variables or defaults. */
  isEndpointExpecting(endpoint: string, ...names: string[]): boolean {
    return this.endpoints
      .get(endpoint)
      .some((compiled) => names.every((name) => compiled.arguments.has(name)))
  }

  /** Binds the map to a host, for use outside a request. */
  bind(serverName: string, options: BindOptions = {}): MapAdapter<Factory> {
    checkOptions('UrlMap.bind', options, BIND_OPTIONS, BIND_ALIASES)
    if (this.hostMatching && options.subdomain) {
      throw new Error('A map with hostMatching has no subdomains. Bind it to the whole host instead.')
    }
    const request = {
      method: options.defaultMethod?.toUpperCase() ?? 'GET',
      scheme: options.urlScheme?.toLowerCase() ?? 'http',
      host: serverName,
      scriptName: options.scriptName ?? '',
      pathInfo: options.pathInfo ?? '/',
      queryString: options.queryString ?? '',
      headers: {},
    }
    return new MapAdapter(this, request, serverName, options.subdomain ?? this.defaultSubdomain)
  }

  /** Binds the map to a request, given as its environ or as an object that has one. */
  bindToEnviron(
    source: Environ | { readonly environ: Environ },
    options?: BindToEnvironOptions,
  ): MapAdapter<Factory> {
    checkOptions('UrlMap.bindToEnviron', options, BIND_TO_ENVIRON_OPTIONS)
    const environ = 'environ' in source ? source.environ : source
    return new MapAdapter(this, environ, options?.serverName, options?.subdomain)
  }
}

/** The rule that takes a request, and the values of its variables and defaults. */
export interface RuleMatch {
  rule: Rule
  values: Record<string, unknown>
}

/** The options of `MapAdapter.match`. Each replaces, for one match, what the map was bound to. */
export interface MatchOptions {
  /** What a routing redirect keeps. */
  queryString?: string
  /** Whether to match WebSocket rules in place of the others. */
  websocket?: boolean
}

/** The options of `MapAdapter.dispatch`. */
export interface DispatchOptions {
  /** The path to match. By default, the one that the map was bound to. */
  pathInfo?: string
  /** The method to match. By default, the one that the map was bound to. */
  method?: string
  /** Returns any HTTP exception, from matching or from the view, in place of throwing it. */
  catchHttpExceptions?: boolean
}

type DispatchView<Result> = (endpoint: string, values: Record<string, unknown>) => Result

/** What `dispatch` gives: the view's result, or an HTTP exception, which is inside the promise of an async view. */
type Dispatched<Result> =
  (Result extends PromiseLike<infer Value> ? Promise<Value | HTTPException> : Result) | HTTPException

/** A WebSocket request matched only an ordinary rule, or an ordinary request only a WebSocket rule. */
export class WebsocketMismatch extends BadRequest {
  static override description =
    'The request and this URL disagree on whether to use a WebSocket. Without "Upgrade: websocket" and "Connection: Upgrade", a connection cannot become a WebSocket.'
}

/** The parts of an environ that routing reads. */
interface RoutedRequest {
  readonly method: string
  readonly scheme: string
  readonly host: string
  readonly scriptName: string
  readonly pathInfo: string
  readonly queryString: string
  readonly headers: { readonly upgrade?: string; readonly connection?: string }
}

const MATCH_OPTIONS: OptionNames<MatchOptions> = { queryString: true, websocket: true }
const MATCH_ALIASES = { aliases: { queryArgs: 'queryString' } }
const DISPATCH_OPTIONS: OptionNames<DispatchOptions> = {
  pathInfo: true,
  method: true,
  catchHttpExceptions: true,
}
const BUILD_OPTIONS: OptionNames<BuildOptions> = {
  method: true,
  external: true,
  scheme: true,
  appendUnknown: true,
  allowEmpty: true,
}

/** A method that no rule can declare. Matching with it gives a 405 that lists all the methods of the path. */
const NO_METHOD = ''
const REPEATED_SLASHES = /\/{2,}/g

/** A map bound to a host and, usually, a request. `UrlMap.bind` and `bindToEnviron` make one. */
export class MapAdapter<Factory extends RuleFactory = RuleFactory> {
  readonly map: UrlMap<Factory>
  readonly #request: RoutedRequest
  readonly #serverName: string | undefined
  readonly #subdomain: string | undefined

  constructor(map: UrlMap<Factory>, request: RoutedRequest, serverName?: string, subdomain?: string) {
    this.map = map
    this.#request = request
    this.#serverName = serverName
    this.#subdomain = subdomain
  }

  /** The host that subdomains are under, with its port unless the scheme implies that. */
  get serverName(): string {
    return normalizeHost(this.#serverName ?? this.#request.host, this.#request.scheme)
  }

  /** `undefined` if the request's host is not under `serverName`: then nothing matches. */
  get subdomain(): string | undefined {
    if (this.#subdomain !== undefined) return this.#subdomain === '' ? '' : toAsciiHost(this.#subdomain)
    if (this.#serverName === undefined) return ''
    return subdomainOf(normalizeHost(this.#request.host, this.#request.scheme), this.serverName)
  }

  /** Where the app is mounted: empty, or encoded with a leading slash and no trailing one. */
  get scriptName(): string {
    const { scriptName } = this.#request
    return scriptName === ''
      ? ''
      : ensureEncodedPath(withOneLeadingSlash(scriptName)).replace(/(?<!\/)\/+$/, '')
  }

  /** The scheme of the request, and of the whole URLs that are built. */
  get urlScheme(): string {
    return this.#request.scheme
  }

  /** The path that is matched when none is given, percent-encoded. */
  get pathInfo(): string {
    return this.#request.pathInfo
  }

  /** What routing redirects keep. */
  get queryString(): string {
    return this.#request.queryString
  }

  /** The method that is matched when none is given, and that building prefers. */
  get defaultMethod(): string {
    return this.#request.method
  }

  /** Whether the request is for a WebSocket. */
  get websocket(): boolean {
    const { headers, scheme } = this.#request
    if (scheme === 'ws' || scheme === 'wss') return true
    if (headers.upgrade?.toLowerCase() !== 'websocket') return false
    // A proxy that doesn't do WebSockets may pass the Upgrade header on, beside a Connection header of its own.
    return headers.connection === undefined || /(?:^|,)\s*upgrade\s*(?:,|$)/i.test(headers.connection)
  }

  /** Finds the endpoint for a percent-encoded path. Throws `NotFound`, `MethodNotAllowed` or `RequestRedirect`. */
  match(path?: string, method?: string, options?: MatchOptions): EndpointMatch<Factory> {
    const result = (options ? this.#rebind(options) : this).resolve(path, method)
    if (result instanceof HTTPException) throw result
    return { endpoint: result.rule.endpoint, values: result.values } as EndpointMatch<Factory>
  }

  /** Matches, and returns what `view(endpoint, values)` returns. A `RequestRedirect` is returned, and not thrown. */
  dispatch<Result>(view: DispatchView<Result>, options?: DispatchOptions): Dispatched<Result>
  /** The same, with the path and the method given as they are to `match`. */
  dispatch<Result>(
    view: DispatchView<Result>,
    path?: string,
    method?: string,
    options?: DispatchOptions,
  ): Dispatched<Result>
  dispatch<Result>(
    view: DispatchView<Result>,
    pathOrOptions?: string | DispatchOptions,
    method?: string,
    last?: DispatchOptions,
  ): Dispatched<Result> {
    const path = typeof pathOrOptions === 'string' ? pathOrOptions : undefined
    const options = (typeof pathOrOptions === 'object' ? pathOrOptions : null) ?? last ?? {}
    checkOptions('MapAdapter.dispatch', options, DISPATCH_OPTIONS, { aliases: { path: 'pathInfo' } })
    const returnOrRethrow = (error: unknown): HTTPException => {
      if (options.catchHttpExceptions && error instanceof HTTPException) return error
      throw error
    }
    const match = this.resolve(path ?? options.pathInfo, method ?? options.method)
    if (match instanceof HTTPException)
      return match instanceof RequestRedirect ? match : returnOrRethrow(match)
    try {
      const result = view(match.rule.endpoint, match.values)
      return (
        isThenable(result) ? Promise.resolve(result).catch(returnOrRethrow) : result
      ) as Dispatched<Result>
    } catch (error) {
      return returnOrRethrow(error)
    }
  }

  /** Like `match`, but gives the rule itself, and returns the HTTP exception instead of throwing it. */
  resolve(path?: string, method?: string): RuleMatch | HTTPException {
    const given = path ?? this.#request.pathInfo
    if (typeof given !== 'string')
      throw new TypeError("The path to match must be a string, as in match('/a', 'POST').")
    try {
      return resolvePath(
        this,
        given === '' ? given : withOneLeadingSlash(given),
        method?.toUpperCase() ?? this.#request.method,
      )
    } catch (error) {
      // A converter or a `redirectTo` function may throw an HTTP exception to answer with it.
      if (error instanceof HTTPException) return error
      throw error
    }
  }

  /** Whether the path matches or redirects. */
  test(path?: string, method?: string): boolean {
    const result = this.resolve(path, method)
    return result instanceof RequestRedirect || !(result instanceof HTTPException)
  }

  /** The methods that the path takes, sorted. Empty if it takes none, or every one. */
  allowedMethods(path?: string): string[] {
    const result = this.resolve(path, NO_METHOD)
    return result instanceof MethodNotAllowed ? [...(result.validMethods ?? [])] : []
  }

  /** Builds an endpoint's URL. Values that its rule has no place for become the query. Throws `BuildError`. */
  build(endpoint: string, values?: BuildValues | null, options: BuildOptions = {}): string {
    checkOptions('MapAdapter.build', options, BUILD_OPTIONS)
    return buildUrl(this, endpoint, values ?? {}, options)
  }

  /** The whole host for a subdomain or, with host matching, for a rule's host. By default, the current one. */
  getHost(domain?: string): string {
    if (this.map.hostMatching) return domain || this.serverName
    const subdomain = domain ?? this.subdomain
    return subdomain ? `${subdomain}.${this.serverName}` : this.serverName
  }

  /** An adapter like this one, with the options of one match applied. */
  #rebind(options: MatchOptions): MapAdapter {
    checkOptions('MapAdapter.match', options, MATCH_OPTIONS, MATCH_ALIASES)
    const { queryString = this.queryString, websocket = this.websocket } = options
    const { method, host, scriptName, pathInfo } = this.#request
    const [plain, secure] = websocket ? ['ws', 'wss'] : ['http', 'https']
    const scheme = isSecure(this.urlScheme) ? secure : plain
    const request = { method, scheme, host, scriptName, pathInfo, queryString, headers: {} }
    return new MapAdapter(this.map, request, this.#serverName, this.#subdomain)
  }
}

/** Matches a path that is empty or has one leading slash. */
function resolvePath(urls: MapAdapter, encodedPath: string, method: string): RuleMatch | HTTPException {
  const path = decodePath(encodedPath)
  if (path === undefined) return new BadRequest('The path is not valid percent-encoded UTF-8.')
  const { map, websocket } = urls
  const domain = map.hostMatching ? urls.serverName : urls.subdomain
  if (domain === undefined) return new NotFound()

  const literal = map.tree.findLiteral(domain, path, method, websocket)
  if (literal !== undefined) {
    const { defaults } = literal
    return matchOrRedirect(urls, literal, defaults === undefined ? {} : { ...defaults }, method)
  }

  const search = new Search(method, websocket)
  const hit = search.run(map.tree.root, domain, path)
  if (hit?.needsSlash) return redirectToPath(urls, `${encodedPath}/`)
  if (hit !== undefined) return matchOrRedirect(urls, hit.compiled, hit.values, method)

  if (map.mergeSlashes && path.includes('//')) {
    const merged = search.run(map.tree.root, domain, path.replace(REPEATED_SLASHES, '/'))
    if (merged?.compiled.mergeSlashes) {
      return redirectToPath(urls, encodedPath.replace(REPEATED_SLASHES, '/') + (merged.needsSlash ? '/' : ''))
    }
  }
  const { otherMethods, websocketMismatch } = search
  if (otherMethods) return new MethodNotAllowed(undefined, { validMethods: [...otherMethods].sort() })
  return websocketMismatch ? new WebsocketMismatch() : new NotFound()
}

/** The match for a rule that takes the request, unless the rule redirects or the endpoint has a better URL. */
function matchOrRedirect(
  urls: MapAdapter,
  compiled: CompiledRule,
  values: Record<string, unknown>,
  method: string,
): RuleMatch | HTTPException {
  const rule = compiled.rule as Rule
  if (!compiled.mayRedirect) return { rule, values }
  const canonical = urls.map.redirectDefaults
    ? redirectToCanonical(urls, compiled, values, method)
    : undefined
  if (canonical !== undefined) return canonical
  const target = rule.redirectTo
  if (target === undefined) return { rule, values }
  return typeof target === 'function'
    ? redirectToTarget(urls, target(urls, values))
    : redirectToTemplate(urls, target, compiled, values)
}
