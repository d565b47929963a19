// Guards: functions that decide whether a request may reach its view, and give it what they found out.

import { describeValue } from '../reporting.js'
import type { AppRequest, NoLocals } from '../view.js'
import { type Answer, isAnswer, kindOf } from './hooks.js'
import { runHooks } from './run-hooks.js'

type GuardResult = Answer | Record<string, unknown> | (object & { then?: never }) | void

/**
 * Runs before the body is read and the view is called. It returns nothing to let the request pass, a plain object to add
 * to `request.locals`, or a response or an HTTP exception to end the request. `Locals` is what earlier guards have given.
 */
export type Guard<Locals = NoLocals> = {
  // A method's parameter is compared loosely, so a list of guards takes one that needs what an earlier one gives.
  check(request: AppRequest<unknown, Locals>): GuardResult | PromiseLike<GuardResult>
}['check']

/** The type of `request.locals` after `Guards` have run, if it was `Before` until then. */
export type LocalsOf<Guards, Before = NoLocals> = [Guards] extends [never]
  ? Before
  : Guards extends readonly [infer First, ...infer Rest]
    ? LocalsOf<Rest, Merge<Before, Given<First>>>
    : Guards extends readonly (infer Each)[]
      ? Merge<Before, Intersection<Each extends unknown ? Given<Each> : never>>
      : Before

/** What one guard adds. If it may also return nothing, the properties are optional. */
type Given<G> = Guard extends G
  ? NoLocals
  : G extends (request: never) => infer Result
    ? Added<Exclude<Awaited<Result>, Answer>>
    : NoLocals

type Added<Result, Values = Exclude<Result, void>> = [Values] extends [never]
  ? NoLocals
  : undefined extends Result
    ? Partial<Values>
    : Values

type Intersection<Union> = (Union extends unknown ? (each: Union) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never

/** `Later` on top of `Earlier`. An optional property may leave the earlier value in place. */
type Merge<Earlier, Later> = Later extends unknown
  ? keyof Later extends never
    ? Earlier
    : Flat<
        Omit<Earlier, keyof Later> &
          Omit<Later, keyof Earlier> & {
            [Key in keyof Earlier & keyof Later]: NoLocals extends Pick<Later, Key>
              ? Earlier[Key] | Required<Later>[Key]
              : Later[Key]
          }
      >
  : never

/** The same properties, which an editor shows as one object. */
export type Flat<T> = { [Key in keyof T]: T[Key] } & {}

/** A copy of the `guards` option of `owner`. Anything but a list of functions throws, so that none is ever skipped. */
export function checkGuards(owner: string, guards: unknown = []): readonly Guard[] {
  if (!Array.isArray(guards))
    throw new TypeError(`The guards of ${owner} must be an array of functions, not ${describeValue(guards)}.`)
  const wrong = guards.findIndex((guard) => typeof guard !== 'function')
  if (wrong === -1) return [...guards]
  throw new TypeError(
    `Guard ${wrong + 1} of ${owner} must be a function, not ${describeValue(guards[wrong])}.`,
  )
}

/** Runs `guards` in turn, and gives the answer of the first that ends the request. `beforeEach` may throw to stop them. */
export function runGuards(
  guards: readonly Guard[],
  request: AppRequest,
  beforeEach?: () => undefined,
): unknown {
  return runHooks(
    guards,
    (guard) => beforeEach?.() ?? guard(request),
    (result, guard) => {
      if (result === undefined || isAnswer(result)) return result
      if (!isPlainObject(result)) throw wrongResult(result, guard)
      request.locals = { ...request.locals, ...result }
      return undefined
    },
  )
}

function isPlainObject(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false
  const prototype = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === null
}

function wrongResult(result: unknown, { name }: Guard): TypeError {
  const what = typeof result === 'object' && result !== null ? 'an object that is not plain' : kindOf(result)
  return new TypeError(
    `The guard ${name && `'${name}' `}returned ${what}. To refuse the request, call abort(403) or return a response. To let it pass, return nothing, or a plain object such as { user } for request.locals.`,
  )
}
