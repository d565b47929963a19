import type { UrlMap } from './map.js'
import type { Rule, RuleFactory } from './rule.js'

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
export class Submount extends RuleGroup {
  constructor(path: string, rules: Iterable<RuleFactory>) {
    const prefix = path.replace(/\/+$/, '')
    super(rules, (rule) => rule.copy({ rule: prefix + rule.rule }))
  }
}

/** Puts each of its rules on a subdomain. */
export class Subdomain extends RuleGroup {
  constructor(subdomain: string, rules: Iterable<RuleFactory>) {
    super(rules, (rule) => rule.copy({ subdomain }))
  }
}

/** Puts a prefix before the endpoint of each of its rules. */
export class EndpointPrefix extends RuleGroup {
  constructor(prefix: string, rules: Iterable<RuleFactory>) {
    super(rules, (rule) => rule.copy({ endpoint: prefix + rule.endpoint }))
  }
}
