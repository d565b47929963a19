// Filters, tests and globals that ask for more than their arguments.
import { type CallSite, FIRST_ARGUMENT } from './calls.js'
import { unboxed } from './numbers.js'
import { type Dict, fail, isUndefined } from './values.js'

/** What an environment offers a function that a template calls. Annotate with `Environment` to get all of it. */
export interface EnvironmentView {
  filters: Record<string, (...args: never[]) => unknown>
  tests: Record<string, (...args: never[]) => unknown>
  globals: Record<string, unknown>
}

/** How the template is being evaluated where a function is called. */
export interface EvalContext {
  /** Whether output is escaped there, so that HTML must be returned as `Markup`. */
  readonly autoescape: boolean
  readonly environment: EnvironmentView
}

/** The variables of the template that calls a function. A loop's or a macro's own aren't among them. */
export interface Context {
  /** The template's name. */
  readonly name: string | undefined
  readonly environment: EnvironmentView
  readonly evalCtx: EvalContext
  /** The variable or global `name`, or `fallback` if there is none. */
  get(name: string, fallback?: unknown): unknown
  /** The variable or global `name`, or `undefined`. */
  resolve(name: string): unknown
  has(name: string): boolean
  /** The names of the variables and globals. */
  keys(): string[]
  /** A new object with every variable and global. */
  getAll(): Record<string, unknown>
}

function environmentOf(site: CallSite): EnvironmentView {
  return (
    (site.environment as EnvironmentView | undefined) ??
    fail('This function can be called only by a template')
  )
}

function evalContextOf(site: CallSite): EvalContext {
  return { autoescape: site.autoescape, environment: environmentOf(site) }
}

function contextOf(site: CallSite): Context {
  const environment = environmentOf(site)
  const data: Dict = site.context?.data ?? {}
  const resolve = (name: string): unknown => {
    const value = name in Object.prototype && !Object.hasOwn(data, name) ? undefined : data[name]
    return isUndefined(value) ? site.context?.global(name) : unboxed(value)
  }
  const has = (name: string): boolean => resolve(name) !== undefined
  const keys = (): string[] =>
    [...new Set([...Object.keys(environment.globals), ...Object.keys(data)])].filter(has)
  return {
    name: site.context?.name,
    environment,
    evalCtx: evalContextOf(site),
    get: (name, fallback) => (has(name) ? resolve(name) : fallback),
    resolve,
    has,
    keys,
    getAll: () => Object.fromEntries(keys().map((name) => [name, resolve(name)])),
  }
}

function passing<F extends object>(fn: F, first: (site: CallSite) => unknown): F {
  if (typeof fn !== 'function')
    throw new TypeError('Give a function, as in passContext((context, value) => ...).')
  return Object.defineProperty(fn, FIRST_ARGUMENT, { value: first, configurable: true })
}

/** Marks a filter, test or global, so that templates give it their `Context` before its other arguments. */
export function passContext<F extends (context: Context, ...args: never[]) => unknown>(fn: F): F {
  return passing(fn, contextOf)
}

/** Marks a filter, test or global, so that templates give it an `EvalContext` before its other arguments. */
export function passEvalContext<F extends (evalContext: EvalContext, ...args: never[]) => unknown>(fn: F): F {
  return passing(fn, evalContextOf)
}

/** Marks a filter, test or global, so that templates give it their environment before its other arguments. */
export function passEnvironment<E extends EnvironmentView, Args extends unknown[], Result>(
  fn: (environment: E, ...args: Args) => Result,
): (environment: E, ...args: Args) => Result {
  return passing(fn, environmentOf)
}
