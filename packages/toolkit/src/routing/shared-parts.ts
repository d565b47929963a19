import { Interner } from './interner.js'
import type { UrlMap } from './map.js'
import { Pattern, patternKey, type Token } from './pattern.js'
import type { RuleVariable } from './syntax.js'
import { DEFAULT_CONVERTERS, Variable } from './variable.js'

/** The compiled pieces that one map's rules have in common. */
export class SharedParts {
  readonly #variables = new Interner<Variable>()
  readonly #patterns = new Interner<Pattern>()
  readonly #methods = new Interner<ReadonlySet<string>>()

  /** A custom converter may keep state, so each use of one gets its own. */
  variable(rule: string, part: RuleVariable, map: UrlMap): Variable {
    const create = (): Variable => new Variable(rule, part, map)
    const builtIn = map.converters[part.converter] === DEFAULT_CONVERTERS[part.converter]
    return builtIn ? this.#variables.get(JSON.stringify(part), create) : create()
  }

  pattern(tokens: readonly Token[]): Pattern {
    return this.#patterns.get(patternKey(tokens), () => new Pattern(tokens))
  }

  methods(methods: ReadonlySet<string> | undefined): ReadonlySet<string> | undefined {
    return methods && this.#methods.get([...methods].join(), () => methods)
  }
}
