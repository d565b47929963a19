import { isToken } from '../http/options-header.js'
import type { MapAdapter } from './adapter.js'
import type { BaseConverter } from './base-converter.js'
import type { UrlMap } from './map.js'
import { badRule, parseRule, type RulePart } from './syntax.js'

/** Where a rule redirects to: a URL with `<name>` for the rule's values, or a function that returns one. */
export type RedirectTarget = string | ((urls: MapAdapter, values: Record<string, unknown>) => string)

/** The options of a `Rule`. */
export interface RuleOptions {
  /** The name that matching gives and building takes. By default, the rule's text. */
  endpoint?: string
  /** By default every method. `HEAD` comes with `GET`. */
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

const WEBSOCKET_METHODS: readonly string[] = ['GET', 'HEAD', 'OPTIONS']

/** One URL pattern, such as `/post/<int:id>`, and the endpoint that it stands for. */
export class Rule implements RuleFactory {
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
  #binding: RuleBinding | undefined

  constructor(rule: string, options: RuleOptions = {}) {
    if (typeof rule !== 'string' || !rule.startsWith('/')) {
      throw badRule(String(rule), `a rule is a string that starts with a slash. Write '/${rule}'.`)
    }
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

    const declared = readMethods(rule, options)
    this.declaredMethods = declared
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
    return this.#binding?.map
  }

  /** The rule's own subdomain or, once it is in a map, the map's default. */
  get subdomain(): string | undefined {
    return this.#options.subdomain ?? this.#binding?.subdomain
  }

  /** The rule's own setting or, once it is in a map, the map's. */
  get strictSlashes(): boolean | undefined {
    return this.#binding?.strictSlashes ?? this.#options.strictSlashes
  }

  /** The rule's own setting or, once it is in a map, the map's. */
  get mergeSlashes(): boolean | undefined {
    return this.#binding?.mergeSlashes ?? this.#options.mergeSlashes
  }

  /** The names of its variables and defaults. Those in its subdomain or host join once it is in a map. */
  get arguments(): ReadonlySet<string> {
    if (this.#binding) return this.#binding.arguments
    const names = this.parts.flatMap((part) => (part.type === 'variable' ? part.name : []))
    return new Set([...names, ...Object.keys(this.defaults ?? {})])
  }

  /** Each variable's converter, by the variable's name. Empty until the rule is in a map. */
  get converters(): Readonly<Record<string, BaseConverter>> {
    return this.#binding?.converters ?? {}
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

  /** @internal */
  attach(binding: RuleBinding): void {
    this.#binding = binding
  }
}

/** What a rule learns from the map that it is added to. */
export interface RuleBinding {
  readonly map: UrlMap
  readonly subdomain: string
  readonly strictSlashes: boolean
  readonly mergeSlashes: boolean
  readonly arguments: ReadonlySet<string>
  readonly converters: Readonly<Record<string, BaseConverter>>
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
