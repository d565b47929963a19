import { type BaseConverter, ValidationError } from './base-converter.js'
import { restoreSlashes } from './encoding.js'
import { toAsciiHost } from './hosts.js'
import type { UrlMap } from './map.js'
import { Pattern, type Token } from './pattern.js'
import type { Rule, RuleBinding } from './rule.js'
import { badRule, parseRule, type RulePart } from './syntax.js'
import { Variable } from './variable.js'

/** One level of the matcher's tree: a literal segment, or a pattern. */
export type Step = string | Pattern

/** A rule as one map has compiled it. */
export class Route implements RuleBinding {
  readonly rule: Rule
  readonly map: UrlMap
  readonly subdomain: string
  readonly strictSlashes: boolean
  readonly mergeSlashes: boolean
  readonly arguments: ReadonlySet<string>
  readonly converters: Readonly<Record<string, BaseConverter>>
  /** The subdomain or, with host matching, the host. */
  readonly domain: readonly Token[]
  readonly path: readonly Token[]
  /** Those of the domain, then those of the path. */
  readonly variables: readonly Variable[]
  readonly endsInSlash: boolean
  /** Whether a match may end in a redirect: to `redirectTo`, from an alias, or to a rule with defaults. */
  mayRedirect: boolean

  constructor(rule: Rule, map: UrlMap) {
    this.rule = rule
    this.map = map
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
    this.variables = [...this.domain, ...this.path].filter((token) => typeof token !== 'string')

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
      tokens.every((token) => typeof token === 'string') ? tokens.join('') : new Pattern(tokens),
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
    return this.rule.defaults === undefined ? values : Object.assign(values, this.rule.defaults)
  }

  #tokenize(parts: readonly RulePart[], normalize: (text: string) => string): Token[] {
    return parts.map((part) =>
      part.type === 'literal' ? normalize(part.text) : new Variable(this.rule.rule, part, this.map),
    )
  }
}
