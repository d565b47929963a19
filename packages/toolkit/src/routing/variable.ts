import { type Atom, regexOf, run } from './atoms.js'
import {
  type BaseConverter,
  Breadth,
  type ConverterClass,
  isIsolating,
  sourceOf,
  ValidationError,
} from './base-converter.js'
import { decodePath, sealPath } from './encoding.js'
import type { UrlMap } from './map.js'
import { FloatConverter, IntegerConverter } from './number-converters.js'
import { badRule, type RuleVariable } from './syntax.js'
import { AnyConverter, PathConverter, StringConverter, UuidConverter } from './text-converters.js'

/** The converters that every map starts with. */
export const DEFAULT_CONVERTERS: Readonly<Record<string, ConverterClass>> = Object.freeze({
  default: StringConverter,
  string: StringConverter,
  any: AnyConverter,
  path: PathConverter,
  int: IntegerConverter,
  float: FloatConverter,
  uuid: UuidConverter,
})

/** A rule's variable with its converter, and what matching needs to know about that. */
export class Variable {
  readonly name: string
  readonly converter: BaseConverter
  readonly isolating: boolean
  /** Matches the whole of a text that the variable can take. */
  readonly whole: RegExp
  readonly atoms: readonly Atom[]
  /** The lower is tried first. */
  readonly rank: readonly number[]
  /** The same for variables that take the same texts, whatever their names. */
  readonly key: string

  constructor(rule: string, part: RuleVariable, map: UrlMap) {
    const converter = createConverter(rule, part, map)
    const keepsAtoms = converter.regex === regexOf(converter.atoms)
    const builtIn = Object.values(DEFAULT_CONVERTERS).some((known) => known === converter.constructor)
    this.name = part.name
    this.converter = converter
    this.isolating = isIsolating(converter)
    this.whole = keepsAtoms ? new RegExp(`^${converter.regex}$`, 'u') : compileCustom(rule, converter)
    this.atoms = keepsAtoms ? converter.atoms : [this.#customAtom()]
    this.rank = [converter.weight, ...(builtIn ? converter.breadth : [Breadth.custom])]
    const identity = builtIn ? [] : [part.converter, part.args, part.options]
    this.key = JSON.stringify([String(converter.regex), this.rank, ...identity])
  }

  /** Writes a value as encoded text that this variable would match. Throws `ValidationError` if there is none. */
  write(value: unknown): string {
    const sealed = sealPath(String(this.converter.toUrl(value)))
    const text = this.isolating ? sealed.replaceAll('/', '%2F') : sealed
    const decoded = decodePath(text)
    if (decoded === undefined || !this.whole.test(decoded)) {
      throw new ValidationError(`'${text}' does not match ${sourceOf(this.converter)}`)
    }
    return text
  }

  #customAtom(): Atom {
    const lazy = /[*+]\?$/.test(sourceOf(this.converter))
    return { ...run(this.isolating ? 'segment' : 'anything', 0), lazy, check: this.whole }
  }
}

function createConverter(rule: string, part: RuleVariable, map: UrlMap): BaseConverter {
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
    const converter = new Converter(map, ...(args as never[]))
    // Python's class attributes are as naturally written as static fields.
    for (const setting of ['regex', 'weight', 'partIsolating']) {
      if (setting in Converter) Reflect.set(converter, setting, Reflect.get(Converter, setting))
    }
    return converter
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause)
    throw badRule(rule, `the converter '${part.converter}' can't be made: ${reason}`, { cause })
  }
}

function compileCustom(rule: string, converter: BaseConverter): RegExp {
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
