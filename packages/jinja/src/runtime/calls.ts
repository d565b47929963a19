import { entriesOf } from './dicts.js'
import { unboxed } from './numbers.js'
import { type Dict, fail, isMapping, isObject, kindOf, required, Undefined } from './values.js'

/** A filter or test. It gets the value, any positional arguments, then any keyword arguments as one object. */
export type TemplateFunction = (...args: never[]) => unknown

/** What a running template needs of its environment, besides other templates. */
export interface Registries {
  filters: Record<string, TemplateFunction>
  tests: Record<string, TemplateFunction>
  dumpJson(value: unknown): string
}

/** Where a call is made from. */
export interface CallSite {
  environment: Registries | undefined
  autoescape: boolean
  /** Whether what a filter fails to find in an item is strictly undefined. */
  strict?: boolean
  /** The variables of the template that is running. */
  context?: { readonly data: Dict; readonly name?: string | undefined; global(name: string): unknown }
}

/** The key under which macros and built-ins take a call with its keyword arguments apart. */
export const INVOKE = Symbol('invoke')

/** The key under which a function has what makes its extra first argument, such as the context. */
export const FIRST_ARGUMENT = Symbol('first argument')

/** A call as a template makes it. */
export type Invocation = (site: CallSite, args: readonly unknown[], keywords: Dict | undefined) => unknown

/** Calls something from a template. `spelling` is how the template wrote it. */
export function call(
  callee: unknown,
  spelling: string,
  site: CallSite,
  args: readonly unknown[],
  keywords?: Dict,
  receiver?: unknown,
): unknown {
  const invoke = (callee as { [INVOKE]?: Invocation } | null | undefined)?.[INVOKE]
  if (invoke) return invoke.call(callee, site, args, keywords)
  if (typeof callee !== 'function')
    return fail(`${spelling} is ${kindOf(required(callee, spelling))}, which can't be called`)
  const given = args.map(toArgument)
  if (keywords) given.push(unboxedKeywords(keywords))
  const first = (callee as { [FIRST_ARGUMENT]?: (site: CallSite) => unknown })[FIRST_ARGUMENT]
  if (first) given.unshift(first(site))
  return Reflect.apply(callee, receiver, given)
}

/** `value` as users' code is given it. That code can't notice a strictly undefined value, so one is an error. */
function toArgument(value: unknown): unknown {
  if (!(value instanceof Undefined)) return unboxed(value)
  Undefined.refuse(value, false)
  return undefined
}

/** Keyword arguments as users' code is given them. */
export function unboxedKeywords(keywords: Dict): Dict {
  if (!Object.values(keywords).some(isObject)) return keywords
  return Object.fromEntries(Object.entries(keywords).map(([name, value]) => [name, toArgument(value)]))
}

/** Applies the filter or test `name`. The value is the first of `args`. */
export function applyNamed(
  kind: 'filters' | 'tests',
  name: string,
  site: CallSite,
  args: readonly unknown[],
  keywords?: Dict,
): unknown {
  const registry = site.environment?.[kind] ?? {}
  if (!Object.hasOwn(registry, name)) fail(`There is no ${kind.slice(0, -1)} named ${name}`)
  return call(registry[name], name, site, args, keywords)
}

/** Adds the arguments that `**` unpacks to the named ones. */
export function mergeKeywords(named: Dict, mappings: unknown[]): Dict | undefined {
  const merged = new Map(Object.entries(named))
  for (const mapping of mappings) {
    if (!isMapping(mapping)) return fail(`** needs a dict, not ${kindOf(mapping)}`)
    for (const [key, value] of entriesOf(mapping)) {
      if (merged.has(String(key))) fail(`The argument ${key} is given twice`)
      merged.set(String(key), value)
    }
  }
  return merged.size > 0 ? Object.fromEntries(merged) : undefined
}

/** Makes a function that templates call through `invoke`, and that other code can call with plain arguments. */
export function invocable(invoke: Invocation): (...args: unknown[]) => unknown {
  const outside = { environment: undefined, autoescape: true }
  return Object.assign((...args: unknown[]) => invoke(outside, args, undefined), { [INVOKE]: invoke })
}

/** A built-in's code. It is given one argument for each name in its signature. */
type Implementation = (this: CallSite, ...args: never[]) => unknown

/**
 * Makes built-ins that take arguments as Python does. Each key is a signature, such as
 * `'join(value, d?, *args, **kwargs)'`: `?` marks what may be left out, `*` gives an array and `**` an object.
 */
export function builtins(definitions: Record<string, Implementation>): Record<string, TemplateFunction> {
  const entries = Object.entries(definitions).map(([signature, implementation]) => {
    const [name = '', ...parameters] = signature.match(/[\w*?]+/g) ?? []
    const bind = binder(name, parameters)
    return [
      name,
      invocable((site, args, keywords) => Reflect.apply(implementation, site, bind(args, keywords))),
    ]
  })
  return Object.fromEntries(entries)
}

function binder(
  name: string,
  parameters: string[],
): (args: readonly unknown[], keywords: Dict | undefined) => readonly unknown[] {
  const named = parameters.filter((parameter) => !parameter.startsWith('*'))
  const names = named.map((parameter) => parameter.replace('?', ''))
  const needed = named.filter((parameter) => !parameter.endsWith('?')).length
  const takesRest = parameters.includes('*args')
  const takesKeywords = parameters.includes('**kwargs')

  return (args, keywords) => {
    if (args.length > names.length && !takesRest) fail(`${name} was given too many arguments`)
    if (!keywords && args.length >= needed && !takesRest && !takesKeywords) return args
    const values = args.slice(0, names.length)
    const others: [string, unknown][] = []
    for (const [keyword, value] of Object.entries(keywords ?? {})) {
      const index = names.indexOf(keyword)
      if (index >= args.length) values[index] = value
      else if (takesKeywords) others.push([keyword, value])
      else
        fail(index === -1 ? `${name} has no argument named ${keyword}` : `${name} was given ${keyword} twice`)
    }
    for (let index = 0; index < needed; index++) if (!(index in values)) fail(`${name} needs ${names[index]}`)
    values.length = names.length
    if (takesRest) values.push(args.slice(names.length))
    if (takesKeywords) values.push(Object.fromEntries(others))
    return values
  }
}

/** `functions`, with each also under the aliases that name it. */
export function withAliases(
  functions: Record<string, TemplateFunction>,
  aliases: Record<string, string>,
): Record<string, TemplateFunction> {
  const added = Object.entries(aliases).map(([alias, name]) => [alias, functions[name]])
  return { ...functions, ...Object.fromEntries(added) }
}
