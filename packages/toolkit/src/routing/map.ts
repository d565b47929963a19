import type { Environ } from '../gateway/protocol.js'
import { MapAdapter } from './adapter.js'
import type { ConverterClass } from './base-converter.js'
import { Endpoints } from './endpoints.js'
import { checkRedirectTarget } from './redirects.js'
import { Route } from './route.js'
import type { Rule, RuleFactory } from './rule.js'
import { SharedParts } from './shared-parts.js'
import { badRule } from './syntax.js'
import { RouteTree } from './tree.js'
import { DEFAULT_CONVERTERS } from './variable.js'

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

/** A set of rules. Bind it to a host or a request to match and build URLs. */
export class UrlMap {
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
  /** @internal */
  readonly tree = new RouteTree()
  /** @internal */
  readonly endpoints = new Endpoints()
  /** @internal */
  readonly shared = new SharedParts()
  readonly #rules: Rule[] = []

  constructor(rules: Iterable<RuleFactory> = [], options: UrlMapOptions = {}) {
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
      const route = new Route(rule, this)
      checkRedirectTarget(route)
      if (!rule.buildOnly) this.tree.add(route)
      this.endpoints.add(route)
      this.#rules.push(rule)
      rule.attach(route)
    }
  }

  /** Every rule in the order added, or one endpoint's in the order that building tries them. */
  iterRules(endpoint?: string): IterableIterator<Rule> {
    const rules = endpoint === undefined ? this.#rules : this.endpoints.get(endpoint).map(({ rule }) => rule)
    return rules.values()
  }

  /** Whether some rule of the endpoint has all of these variables or defaults. */
  isEndpointExpecting(endpoint: string, ...names: string[]): boolean {
    return this.endpoints.get(endpoint).some((route) => names.every((name) => route.arguments.has(name)))
  }

  /** Binds the map to a host, for use outside a request. */
  bind(serverName: string, options: BindOptions = {}): MapAdapter {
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
  bindToEnviron(source: Environ | { readonly environ: Environ }, options?: BindToEnvironOptions): MapAdapter {
    const environ = 'environ' in source ? source.environ : source
    return new MapAdapter(this, environ, options?.serverName, options?.subdomain)
  }
}
