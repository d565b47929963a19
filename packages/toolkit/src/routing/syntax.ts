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

/** The set-up error for a rule that can't be used. `problem` ends with the repair. */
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
