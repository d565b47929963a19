import { Markup } from '@ampoule/toolkit'
import { TemplateError } from '../errors.js'
import { isInteger, isNumeric, unboxed, WholeFloat } from './numbers.js'

/** An object that is read through methods: a `Map`, a `MultiDict`, `Headers`, the session. */
interface MapLike {
  get(key: unknown): unknown
  has(key: unknown): boolean
  keys(): Iterable<unknown>
}

/** An object whose properties are its content. */
export type Dict = Record<string, unknown>

/** Throws a `TemplateError`. The running template adds its name and line. */
export function fail(message: string): never {
  throw new TemplateError(message)
}

/** A missing value that remembers how the template wrote it. Ordinarily JavaScript's `undefined` stands for one. */
export class Undefined {
  readonly #spelling: string
  #strict: boolean

  constructor(spelling: string, strict: boolean) {
    this.#spelling = spelling
    this.#strict = strict
  }

  /** Makes every use of `value` an error. Like the next, it is static so that templates can't call it. */
  static makeStrict(value: Undefined): void {
    value.#strict = true
  }

  /** Throws the error that names `value`, if it is strict or `always` is true. */
  static refuse(value: Undefined, always: boolean): void {
    if (always || value.#strict) required(undefined, value.#spelling)
  }
}

/** What `a if b` gives for a false `b` where undefined values are strict. As in Jinja, this one isn't. */
export const NO_ELSE = new Undefined('The value of an if with no else', false)

/** `value`, or in place of `undefined` Jinja's `StrictUndefined`, which can be tested for and given a default only. */
export function orStrict(value: unknown, spelling: string): unknown {
  if (value instanceof Undefined && value !== NO_ELSE) Undefined.makeStrict(value)
  return value === undefined ? new Undefined(spelling, true) : value
}

/** Whether `value` is undefined, strictly or not. */
export function isUndefined(value: unknown): boolean {
  return value === undefined || value instanceof Undefined
}

/** Whether `value` is an object, and neither `null` nor a function. */
export function isObject(value: unknown): value is Dict {
  return typeof value === 'object' && value !== null
}

/** Whether `value` is an object of no class. */
export function isDict(value: unknown): value is Dict {
  if (!isObject(value)) return false
  const prototype = Object.getPrototypeOf(value)
  // Not compared with Object.prototype, which differs between realms.
  return prototype === null || (Object.getPrototypeOf(prototype) === null && !isMapLike(value))
}

/** Whether `value` has the reading methods of a `Map`. */
export function isMapLike(value: unknown): value is MapLike {
  return (
    isObject(value) &&
    typeof value.get === 'function' &&
    typeof value.has === 'function' &&
    typeof value.keys === 'function'
  )
}

/** Whether Python would call `value` a mapping. */
export function isMapping(value: unknown): value is Dict | MapLike {
  return isMapLike(value) || isDict(value)
}

/** Whether `value` is a string: plain, safe, or a `String` object such as a lazy translation. */
export function isText(value: unknown): value is string | Markup {
  return typeof value === 'string' || value instanceof Markup || value instanceof String
}

/** Whether `value` is HTML that must not be escaped. */
export function isSafe(value: unknown): value is { toHtml(): unknown } {
  return hasMembers(value) && typeof value.toHtml === 'function'
}

/** Whether `value` is an object or a function. A form's field is often a function with members. */
export function hasMembers(value: unknown): value is Dict {
  return isObject(value) || typeof value === 'function'
}

/** Whether `value` has a `toString` other than the one that every object or function has. */
export function hasOwnText({ toString: method }: object): boolean {
  return (
    typeof method === 'function' &&
    method !== Object.prototype.toString &&
    method !== Function.prototype.toString
  )
}

/** Whether `value` says how it is printed, by `toHtml` or `toString`. */
export function isPrintable(value: object): boolean {
  return isSafe(value) || hasOwnText(value)
}

/** Something that says what it is equal to, as a decimal, a database's id or a `Temporal` value does. */
interface Equatable {
  equals(other: unknown): unknown
}

/** Whether `value` has an `equals` method. */
export function hasOwnEquality(value: unknown): value is Equatable {
  return hasMembers(value) && typeof value.equals === 'function'
}

/** What `value.equals` says of `other`. Many such methods throw at a value of another class, which means no. */
export function ownEquals(value: Equatable, other: unknown): boolean {
  if (isAbsent(other)) return false
  try {
    return Boolean(value.equals(isText(other) ? String(other) : unboxed(other)))
  } catch (error) {
    if (Object.getPrototypeOf(other) === Object.getPrototypeOf(value)) throw error
    return false
  }
}

/** Makes `items` a tuple: an array that is frozen. */
export function tuple<T>(items: T[]): readonly T[] {
  return Object.freeze(items)
}

/** Whether `value` is a tuple. */
export function isTuple(value: unknown): value is readonly unknown[] {
  return Array.isArray(value) && Object.isFrozen(value)
}

/** Throws if `value` is a promise, since rendering can't wait for one. */
export function refusePromise(value: unknown): void {
  if (!isObject(value) || typeof value.then !== 'function') return
  // The template's error is reported, so a rejection that follows shouldn't also end the process.
  if (value instanceof Promise) value.catch(() => {})
  fail('A template was given a promise. Rendering is synchronous: await the value in the view')
}

/** Throws if nothing can be done with `value`: it is a promise, or strictly undefined. */
export function refuseUnusable(value: unknown): void {
  if (value instanceof Undefined) Undefined.refuse(value, false)
  else refusePromise(value)
}

/** The key of the method by which one of our classes says whether an instance is true. */
export const IS_TRUE = Symbol('is true')

/** Python's truth: empty strings, lists and mappings are false. */
export function isTruthy(value: unknown): boolean {
  if (!isObject(value)) return Boolean(value)
  if (Array.isArray(value) || value instanceof Markup || value instanceof Uint8Array) return value.length > 0
  if (value instanceof WholeFloat) return value.valueOf() !== 0
  if (value instanceof Set) return value.size > 0
  refuseUnusable(value)
  if (value instanceof Undefined) return false
  if (value instanceof String) return String(value) !== ''
  if (isMapLike(value)) return !value.keys()[Symbol.iterator]().next().done
  if (isDict(value))
    return Object.keys(value).length > 0 || Symbol.asyncIterator in value || Symbol.iterator in value
  return (value as { [IS_TRUE]?(): boolean })[IS_TRUE]?.() ?? true
}

/** `value`, which must be defined. `spelling` is how the template wrote it. */
export function required<T>(value: T | undefined, spelling: string): T {
  if (value instanceof Undefined) Undefined.refuse(value, true)
  if (value !== undefined) return value
  const advice = spelling.endsWith('csrf_token')
    ? ". Forms need no token: remove it, and wrap app.wsgiApp in csrfProtect from 'ampoule/toolkit'"
    : ''
  return fail(`${spelling} is undefined${advice}`)
}

/** What kind of thing `value` is, for error messages. */
export function kindOf(value: unknown): string {
  refuseUnusable(value)
  if (isUndefined(value)) return 'an undefined value'
  if (value === null) return 'none'
  if (typeof value === 'boolean') return 'a boolean'
  if (isNumeric(value)) return isInteger(value) ? 'an integer' : 'a float'
  if (isText(value)) return 'a string'
  if (Array.isArray(value)) return 'a list'
  if (isMapping(value)) return 'a dict'
  return isObject(value) ? `an instance of ${value.constructor?.name}` : `a ${typeof value}`
}

/** `value` as a number, or an error that says what `role` needs. */
export function expectNumber(value: unknown, role: string): number {
  return isNumeric(value) ? Number(value) : fail(`${role} must be a number, not ${kindOf(value)}`)
}

/** `value` as an integer, or an error that says what `role` needs. */
export function expectInteger(value: unknown, role: string): number {
  return isInteger(value) ? Number(value) : fail(`${role} must be an integer, not ${kindOf(value)}`)
}

/** Like `expectInteger`, where Jinja only compares with the number, so that `4 / 2` serves too. */
export function expectCount(value: unknown, role: string): number {
  return expectInteger(unboxed(value), role)
}

/** `value` as a string, or an error that says what `role` needs. */
export function expectText(value: unknown, role: string): string {
  return isText(value) ? String(value) : fail(`${role} must be a string, not ${kindOf(value)}`)
}

/** Whether `value` is none or undefined. */
export function isAbsent(value: unknown): value is null | undefined {
  return value === null || value === undefined
}
