import { modulo } from '../runtime/arithmetic.js'
import { builtins, INVOKE, type TemplateFunction, withAliases } from '../runtime/calls.js'
import { compare, equals, isIn } from '../runtime/comparison.js'
import { isInteger, isNumeric } from '../runtime/numbers.js'
import { toText } from '../runtime/printing.js'
import { isLower, isUpper } from '../runtime/string-methods.js'
import {
  hasMembers,
  isMapping,
  isObject,
  isSafe,
  isText,
  isUndefined,
  refuseUnusable,
} from '../runtime/values.js'

const NAMED = builtins({
  'defined(value)': (value: unknown) => isDefined(value),
  'undefined(value)': (value: unknown) => !isDefined(value),
  'none(value)': (value: unknown) => value === null,
  'true(value)': (value: unknown) => value === true,
  'false(value)': (value: unknown) => value === false,
  'boolean(value)': (value: unknown) => typeof value === 'boolean',
  'number(value)': isNumeric,
  'integer(value)': (value: unknown) => isInteger(value) && typeof value !== 'boolean',
  'float(value)': (value: unknown) => isNumeric(value) && !isInteger(value),
  'string(value)': isText,
  'mapping(value)': isMapping,
  'sequence(value)': isSequence,
  'iterable(value)'(value: unknown): boolean {
    if (isUndefined(value)) refuseUnusable(value)
    return isSequence(value) || (hasMembers(value) && Symbol.iterator in value)
  },
  'callable(value)': (value: unknown) => typeof value === 'function' || (isObject(value) && INVOKE in value),
  'escaped(value)': isSafe,
  'lower(value)': (value: unknown) => isLower(toText(value)),
  'upper(value)': (value: unknown) => isUpper(toText(value)),

  'odd(value)': (value: unknown) => equals(modulo(value, 2), 1),
  'even(value)': (value: unknown) => equals(modulo(value, 2), 0),
  'divisibleby(value, num)': (value: unknown, divisor: unknown) => equals(modulo(value, divisor), 0),

  'sameas(value, other)': (a: unknown, b: unknown) => a === b,
  'in(value, seq)': isIn,
  'eq(a, b)': equals,
  'ne(a, b)': (a: unknown, b: unknown) => !equals(a, b),
  'lt(a, b)': (a: unknown, b: unknown) => compare(a, b) < 0,
  'le(a, b)': (a: unknown, b: unknown) => compare(a, b) <= 0,
  'gt(a, b)': (a: unknown, b: unknown) => compare(a, b) > 0,
  'ge(a, b)': (a: unknown, b: unknown) => compare(a, b) >= 0,

  'filter(value)'(name: unknown): boolean {
    return Object.hasOwn(this.environment?.filters ?? {}, toText(name))
  },
  'test(value)'(name: unknown): boolean {
    return Object.hasOwn(this.environment?.tests ?? {}, toText(name))
  },
})

/** All of Jinja's tests. */
export const TESTS: Readonly<Record<string, TemplateFunction>> = withAliases(NAMED, {
  '==': 'eq',
  equalto: 'eq',
  '!=': 'ne',
  '<': 'lt',
  lessthan: 'lt',
  '<=': 'le',
  '>': 'gt',
  greaterthan: 'gt',
  '>=': 'ge',
})

/** A dict's method that hasn't been called is the one undefined value that counts as defined. */
function isDefined(value: unknown): boolean {
  return !isUndefined(value) || (isObject(value) && INVOKE in value)
}

/** As in Jinja, whatever has a length and can be indexed: an undefined value too. */
function isSequence(value: unknown): boolean {
  return value === undefined || isText(value) || Array.isArray(value) || isMapping(value)
}
