// Turns a rule's text into what matching and building use: first its parts, then variables with their converters.

import { decodePath, ensureEncodedPath, restoreSlashes, toAsciiHost } from '../http/url-encoding.js'
import {
  type BaseConverter,
  DEFAULT_CONVERTERS,
  isWithinSegment,
  Specificity,
  sourceOf,
  ValidationError,
} from './converters.js'
import { Pattern, type PatternVariable, patternKey, regexOf, repeat, type Term } from './patterns.js'

/** A value written between a converter's parentheses. `None` is `null`. */
export type ConverterArgument = string | number | boolean | null

/** Fixed text in a rule, slashes included. It is not percent-encoded. */
export interface RuleLiteral {
  readonly type: 'literal'
  readonly text: string
}

/** A `<converter(args, option=value):name>` in a rule. */
export interface RuleVariable {
  readonly type: 'variable'
  readonly name: string
  /** `default` where the rule names none. */
  readonly converter: string
  readonly args: readonly ConverterArgument[]
  /** The keyword arguments, their names in camelCase. */
  readonly options: Readonly<Record<string, ConverterArgument>>
}

/** One piece of a parsed rule. */
export type RulePart = RuleLiteral | RuleVariable

const VARIABLE = /^<(?:([a-z_]\w*)(?:\((.*?)\))?:)?([a-z_]\w*)>/i
const ARGUMENT = /^(?:(\w+)\s*=\s*)?(?:[ur]?"([^"]*)"|[ur]?'([^']*)'|([\p{L}\p{N}_.+-]+))\s*(?:,\s*|$)/iu
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i
const CONSTANTS: ReadonlyMap<string, ConverterArgument> = new Map([
  ['True', true],
  ['true', true],
  ['False', false],
  ['false', false],
  ['None', null],
  ['null', null],
])

/** The error for a rule that can't be used. `problem` should end by saying how to fix it. */
export function badRule(rule: string, problem: string, options?: ErrorOptions): Error {
  return new Error(`Bad URL rule '${rule}': ${problem}`, options)
}

/** Splits a rule's path, subdomain or host into literals and variables. */
export function parseRule(rule: string): RulePart[] {
  const parts: RulePart[] = []
  let rest = rule
  while (rest !== '') {
    const opening = rest.indexOf('<')
    if (opening !== 0) {
      const text = opening === -1 ? rest : rest.slice(0, opening)
      parts.push({ type: 'literal', text })
      rest = rest.slice(text.length)
      continue
    }
    const [whole, converter = 'default', argumentText = '', name] = VARIABLE.exec(rest) ?? []
    if (whole === undefined || name === undefined) {
      throw badRule(
        rule,
        `'${rest}' does not start with a variable. Write <name>, <converter:name> or ` +
          '<converter(arguments):name>, with names made of letters, digits and underscores.',
      )
    }
    if (name === '__proto__') throw badRule(rule, "a variable can't be named __proto__. Rename it.")
    parts.push({ type: 'variable', name, converter, ...parseArguments(rule, converter, argumentText) })
    rest = rest.slice(whole.length)
  }
  return parts
}

function parseArguments(
  rule: string,
  converter: string,
  text: string,
): Pick<RuleVariable, 'args' | 'options'> {
  const args: ConverterArgument[] = []
  const options = new Map<string, ConverterArgument>()
  let rest = text.trim()
  while (rest !== '') {
    const [whole, keyword, doubleQuoted, singleQuoted, word = ''] = ARGUMENT.exec(rest) ?? []
    if (whole === undefined) {
      throw badRule(
        rule,
        `the arguments of '${converter}' can't be read from '${rest}' on. ` +
          'Put commas between arguments, and quotes around text with spaces or punctuation.',
      )
    }
    // The choices of `any` are text to compare with the URL, so 1.0 and 007 must stay as written.
    const value = doubleQuoted ?? singleQuoted ?? (converter === 'any' ? word : readWord(word))
    const name = keyword?.replace(/(?<=[a-z\d])_([a-z])/g, (_, letter: string) => letter.toUpperCase())
    if (name === undefined) args.push(value)
    else if (options.has(name)) throw badRule(rule, `the argument '${keyword}' is given twice. Remove one.`)
    else options.set(name, value)
    rest = rest.slice(whole.length)
  }
  return { args, options: Object.fromEntries(options) }
}

function readWord(word: string): ConverterArgument {
  const constant = CONSTANTS.get(word)
  if (constant !== undefined) return constant
  return NUMBER.test(word) ? Number(word) : word
}

/** Among a rule's methods, stands for every method that no rule of the same shape takes. */
export const OTHER_METHODS = '*'

/** What is read from a `Rule` to compile, match and build it. */
export interface RuleDefinition {
  readonly rule: string
  readonly parts: readonly RulePart[]
  readonly endpoint: string
  /** With the implied `HEAD` and `OPTIONS`. `undefined` means every method. */
  readonly methods: ReadonlySet<string> | undefined
  /** Without the implied ones. */
  readonly declaredMethods: ReadonlySet<string> | undefined
  readonly defaults: Readonly<Record<string, unknown>> | undefined
  readonly subdomain: string | undefined
  readonly host: string | undefined
  readonly strictSlashes: boolean | undefined
  readonly mergeSlashes: boolean | undefined
  readonly redirectTo: unknown
  readonly alias: boolean
  readonly buildOnly: boolean
  readonly websocket: boolean
}

/** What is read from a `UrlMap` to compile a rule. */
interface MapSettings {
  readonly strictSlashes: boolean
  readonly mergeSlashes: boolean
  readonly hostMatching: boolean
  readonly defaultSubdomain: string
  readonly converters: Readonly<Record<string, new (map: never, ...args: never[]) => BaseConverter>>
}

/** Literal text or a variable. */
export type Token = string | Variable

/**
 * Makes the pieces of one map's rules. Equal variables, patterns and sets of methods are made once and shared, which
 * keeps a large map small enough for the processor's cache.
 */
export class RuleCompiler {
  readonly map: MapSettings
  readonly #variables = new Map<string, Variable>()
  readonly #loneVariables = new Map<Variable, readonly Variable[]>()
  readonly #patterns = new Map<string, Pattern>()
  readonly #methods = new Map<string, ReadonlySet<string>>()

  constructor(map: MapSettings) {
    this.map = map
  }

  /** A custom converter may keep state, so a variable that has one is never shared. */
  variable(rule: string, part: RuleVariable): Variable {
    const create = (): Variable => new Variable(rule, part, this.map)
    const builtIn = this.map.converters[part.converter] === DEFAULT_CONVERTERS[part.converter]
    return builtIn ? getOrCreate(this.#variables, JSON.stringify(part), create) : create()
  }

  /** The variables among `tokens`. Most rules have only one, and those that have the same one share the list. */
  variablesIn(tokens: readonly Token[]): readonly Variable[] {
    // `filter` allocates more room than it fills, and `slice` gives that back.
    const variables = tokens.filter((token) => typeof token !== 'string').slice()
    const [first] = variables
    return first && variables.length === 1
      ? getOrCreate(this.#loneVariables, first, () => variables)
      : variables
  }

  pattern(tokens: readonly Token[]): Pattern {
    return getOrCreate(this.#patterns, patternKey(tokens), () => new Pattern(tokens))
  }

  methods(methods: ReadonlySet<string> | undefined): ReadonlySet<string> | undefined {
    return methods && getOrCreate(this.#methods, [...methods].join(), () => methods)
  }
}

function getOrCreate<Key, Value>(cache: Map<Key, Value>, key: Key, create: () => Value): Value {
  const value = cache.get(key) ?? create()
  cache.set(key, value)
  return value
}

/** A rule with its map's settings and converters applied. */
export class CompiledRule {
  readonly rule: RuleDefinition
  // Matching reads only the next five fields. They are copied here so that it need not load `rule` from memory too.
  readonly websocket: boolean
  readonly declaredMethods: ReadonlySet<string> | undefined
  readonly defaults: Readonly<Record<string, unknown>> | undefined
  /** Those of the domain, then those of the path. */
  readonly variables: readonly Variable[]
  /** Whether a match may end in a redirect: to `redirectTo`, from an alias, or to a rule with defaults. */
  mayRedirect: boolean

  readonly subdomain: string
  readonly strictSlashes: boolean
  readonly mergeSlashes: boolean
  readonly arguments: ReadonlySet<string>
  readonly converters: Readonly<Record<string, BaseConverter>>
  /** The subdomain or, with host matching, the host. */
  readonly domain: readonly Token[]
  readonly path: readonly Token[]
  readonly endsInSlash: boolean
  readonly #compiler: RuleCompiler

  constructor(rule: RuleDefinition, compiler: RuleCompiler) {
    const { map } = compiler
    this.rule = rule
    this.#compiler = compiler
    this.websocket = rule.websocket
    this.declaredMethods = compiler.methods(rule.declaredMethods)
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
    this.variables = compiler.variablesIn([...this.domain, ...this.path])

    const names = this.variables.map((variable) => variable.name)
    const repeated = names.find((name, index) => names.indexOf(name) !== index)
    if (repeated) throw badRule(rule.rule, `the variable '${repeated}' is used twice. Rename one.`)
    this.arguments = new Set([...names, ...Object.keys(rule.defaults ?? {})])
    this.converters = Object.fromEntries(this.variables.map(({ name, converter }) => [name, converter]))
  }

  /** The rule's way down the matcher's tree: its domain, then each segment. A trailing slash adds no step. */
  steps(): (string | Pattern)[] {
    const segments: Token[][] = []
    let current: Token[] = []
    let spanning = false
    for (const [index, token] of this.path.entries()) {
      if (typeof token !== 'string') {
        current.push(token)
        spanning ||= token.spansSegments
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
      tokens.every((token) => typeof token === 'string') ? tokens.join('') : this.#compiler.pattern(tokens),
    )
  }

  /** Whether the rule takes this method. */
  allows(method: string): boolean {
    return this.rule.methods === undefined || this.rule.methods.has(method)
  }

  /** Converts each variable's matched text, and adds the defaults. `undefined` if a converter refuses its text. */
  toValues(captures: readonly string[]): Record<string, unknown> | undefined {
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
      part.type === 'literal' ? normalize(part.text) : this.#compiler.variable(this.rule.rule, part),
    )
  }
}

/** A rule's variable with its converter. */
export class Variable implements PatternVariable {
  readonly name: string
  readonly converter: BaseConverter
  readonly spansSegments: boolean
  readonly regex: RegExp
  readonly terms: readonly Term[]
  readonly weight: number
  readonly rank: readonly number[]
  readonly key: string

  constructor(rule: string, part: RuleVariable, map: MapSettings) {
    const converter = createConverter(rule, part, map)
    const hasCustomRegex = converter.regex !== regexOf(converter.syntaxTerms)
    const builtIn = Object.values(DEFAULT_CONVERTERS).some((known) => known === converter.constructor)
    this.name = part.name
    this.converter = converter
    this.spansSegments = !isWithinSegment(converter)
    this.regex = hasCustomRegex
      ? compileCustomRegex(rule, converter)
      : new RegExp(`^${converter.regex}$`, 'u')
    this.terms = hasCustomRegex ? [this.#termForCustomRegex()] : converter.syntaxTerms
    this.weight = converter.weight
    this.rank = [converter.weight, ...(builtIn ? converter.specificityRank : [Specificity.custom])]
    const identity = builtIn ? [] : [part.converter, part.args, part.options]
    this.key = JSON.stringify([String(converter.regex), this.rank, ...identity])
  }

  /** Writes a value as encoded text that this variable would match. Throws `ValidationError` if there is none. */
  toUrl(value: unknown): string {
    const encoded = ensureEncodedPath(String(this.converter.toUrl(value)))
    const text = this.spansSegments ? encoded : encoded.replaceAll('/', '%2F')
    const decoded = decodePath(text)
    if (decoded === undefined || !this.regex.test(decoded)) {
      throw new ValidationError(
        text === '' ? 'it is empty' : `'${text}' does not match ${sourceOf(this.converter)}`,
      )
    }
    return text
  }

  /** A term that takes any text, and then checks it against the regex. */
  #termForCustomRegex(): Term {
    const lazy = /[*+]\?$/.test(sourceOf(this.converter))
    return { ...repeat(this.spansSegments ? 'anything' : 'segment', 0), lazy, check: this.regex }
  }
}

function createConverter(rule: string, part: RuleVariable, map: MapSettings): BaseConverter {
  const Converter = Object.hasOwn(map.converters, part.converter) ? map.converters[part.converter] : undefined
  if (Converter === undefined) {
    throw badRule(
      rule,
      `there is no converter named '${part.converter}'. Write <converter:name> with one of ` +
        `${Object.keys(map.converters).join(', ')}, or add yours to the map's converters before the rule.`,
    )
  }
  const args = Object.keys(part.options).length > 0 ? [...part.args, part.options] : part.args
  try {
    const converter = new Converter(map as never, ...(args as never[]))
    // People who port a converter from Python write its class attributes as static fields, so those count too.
    for (const setting of ['regex', 'weight', 'partIsolating']) {
      if (setting in Converter) Reflect.set(converter, setting, Reflect.get(Converter, setting))
    }
    return converter
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause)
    throw badRule(rule, `the converter '${part.converter}' can't be made: ${reason}`, { cause })
  }
}

function compileCustomRegex(rule: string, converter: BaseConverter): RegExp {
  const { regex } = converter
  // Unicode mode refuses harmless escapes such as `\-`, so a string gets it only if it needs it.
  const flags =
    typeof regex === 'string' ? (/\\[pPu]\{/.test(regex) ? 'u' : '') : regex.flags.replace(/[gmy]/g, '')
  try {
    return new RegExp(`^(?:${sourceOf(converter)})$`, flags)
  } catch (cause) {
    throw badRule(rule, `a converter's regex, ${regex}, is not valid. Use JavaScript's syntax.`, { cause })
  }
}
