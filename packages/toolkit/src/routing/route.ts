import { type BaseConverter, ValidationError } from './base-converter.js'
import { restoreSlashes } from './encoding.js'
import { toAsciiHost } from './hosts.js'
import type { UrlMap } from './map.js'
import type { Pattern, Token } from './pattern.js'
import type { Rule, RuleBinding } from './rule.js'
import { badRule, parseRule, type RulePart } from './syntax.js'
import type { Variable } from './variable.js'

/** One level of the matcher's tree: a literal segment, or a pattern. */
export type Step = string | Pattern

/** A rule as one map has compiled it. */
export class Route implements RuleBinding {
  readonly rule: Rule
  // A match reads only these next few, so it never has to fetch the rule from memory.
  readonly websocket: boolean
  readonly declaredMethods: ReadonlySet<string> | undefined
  readonly defaults: Readonly<Record<string, unknown>> | undefined
  /** Those of the domain, then those of the path. */
  readonly variables: readonly Variable[]
  /** Whether a match may end in a redirect: to `redirectTo`, from an alias, or to a rule with defaults. */
  mayRedirect: boolean

  readonly map: UrlMap
  readonly subdomain: string
  readonly strictSlashes: boolean
  readonly mergeSlashes: boolean
  readonly arguments: ReadonlySet<string>
  readonly converters: Readonly<Record<string, BaseConverter>>
  /** The subdomain or, with host matching, the host. */
  readonly domain: readonly Token[]
  readonly path: readonly Token[]
  readonly endsInSlash: boolean

  constructor(rule: Rule, map: UrlMap) {
    this.rule = rule
    this.map = map
    this.websocket = rule.websocket
    this.declaredMethods = map.shared.methods(rule.declaredMethods)
    this.defaults = rule.defaults
    this.subdomain = rule.subdomain ?? map.defaultSubdomain
    this.strictSlashes = rule.strictSlashes ?? map.strictSlashes
    this.mergeSlashes = rule.mergeSlashes ?? map.mergeSlashes
    this.endsInSlash = rule.rule.endsWith('/')
    this.mayRedirect = rule.alias || rule.redirectTo !== undefined

    const domain = map.hostMatching ? (rule.host ?? '') : this.subdomain
    this.domain = this.#tokenize(parseRule(domain), toAsciiHost)
    this.path = this.#tokenize(rule.parts, (text) =>
      this.mergeSlashes ? text.replace(/\/{2,}/g, '/') : text,
    )
    // The copy drops the spare room that `filter` leaves.
    this.variables = [...this.domain, ...this.path].filter((token) => typeof token !== 'string').slice()

    const names = this.variables.map((variable) => variable.name)
    const repeated = names.find((name, index) => names.indexOf(name) !== index)
    if (repeated) throw badRule(rule.rule, `the variable '${repeated}' is used twice. Rename one.`)
    this.arguments = new Set([...names, ...Object.keys(rule.defaults ?? {})])
    this.converters = Object.fromEntries(this.variables.map(({ name, converter }) => [name, converter]))
  }

  /** The domain, then each segment but for the empty one after a last slash. */
  steps(): Step[] {
    const segments: Token[][] = []
    let current: Token[] = []
    let spanning = false
    for (const [index, token] of this.path.entries()) {
      if (typeof token !== 'string') {
        current.push(token)
        spanning ||= !token.isolating
        continue
      }
      const text = this.endsInSlash && index === this.path.length - 1 ? token.slice(0, -1) : token
      for (const [position, piece] of (spanning ? [text] : text.split('/')).entries()) {
        if (position > 0) {
          current = []
          segments.push(current)
        }
        if (piece !== '') current.push(piece)
      }
    }
    return [this.domain, ...segments].map((tokens) =>
      tokens.every((token) => typeof token === 'string') ? tokens.join('') : this.map.shared.pattern(tokens),
    )
  }

  /** Whether the rule takes this method. */
  allows(method: string): boolean {
    return this.rule.methods === undefined || this.rule.methods.has(method)
  }

  /** The values of a match, from each variable's text. `undefined` if a converter refuses. */
  read(captures: readonly string[]): Record<string, unknown> | undefined {
    const values: Record<string, unknown> = {}
    let index = 0
    try {
      for (const { name, converter } of this.variables) {
        values[name] = converter.toValue(restoreSlashes(captures[index++] ?? ''))
      }
    } catch (error) {
      if (error instanceof ValidationError) return undefined
      throw error
    }
    return this.defaults === undefined ? values : Object.assign(values, this.defaults)
  }

  #tokenize(parts: readonly RulePart[], normalize: (text: string) => string): Token[] {
    return parts.map((part) =>
      part.type === 'literal'
        ? normalize(part.text)
        : this.map.shared.variable(this.rule.rule, part, this.map),
    )
  }
}
