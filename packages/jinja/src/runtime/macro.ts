import type { Markup } from '@ampoule/toolkit'
import { type CallSite, INVOKE } from './calls.js'
import { markIf } from './printing.js'
import { GET_ATTRIBUTE } from './properties.js'
import { captureNow, type Output, type Rendered, STREAM, type Steps } from './stream.js'
import { type Dict, fail, isDict, tuple } from './values.js'

/** A macro's compiled body. `values` has a hole for each argument that wasn't given. */
type MacroBody = (
  values: readonly unknown[],
  caller?: unknown,
  varargs?: readonly unknown[],
  kwargs?: Dict,
  out?: Output,
) => Rendered

/**
 * Makes a macro. `extras` lists which of `caller`, `varargs` and `kwargs` its body mentions, and so accepts. `home` is
 * the place where it is defined, which decides whether JavaScript gets `Markup` from it.
 */
export function defineMacro(
  name: string,
  parameters: readonly string[],
  extras: readonly string[],
  home: CallSite,
  isStreamed: boolean,
  body: MacroBody,
): (...args: unknown[]) => string | Markup {
  function run(args: readonly unknown[], keywords: Dict | undefined, out?: Output): Rendered {
    if (args.length > parameters.length && !extras.includes('varargs')) {
      fail(
        `The macro ${name} takes at most ${parameters.length} positional arguments, but got ${args.length}`,
      )
    }
    if (!keywords && extras.length === 0) return body(args, undefined, undefined, undefined, out)

    const values = args.slice(0, parameters.length)
    const others: [string, unknown][] = []
    let caller: unknown
    for (const [keyword, value] of Object.entries(keywords ?? {})) {
      const index = parameters.indexOf(keyword)
      if (index >= args.length) values[index] = value
      else if (keyword === 'caller' && extras.includes('caller')) caller = value
      else if (extras.includes('kwargs')) others.push([keyword, value])
      else if (keyword === 'caller')
        fail(`The macro ${name} is used in a call block, but never calls caller()`)
      else
        fail(
          `The macro ${name} ${index === -1 ? 'has no argument named' : 'was given two values for'} ${keyword}`,
        )
    }
    return body(values, caller, tuple(args.slice(parameters.length)), Object.fromEntries(others), out)
  }

  function invoke(site: CallSite, args: readonly unknown[], keywords: Dict | undefined): string | Markup {
    const text = isStreamed ? captureNow((out) => run(args, keywords, out) as Steps) : run(args, keywords)
    return markIf(site.autoescape, text as string)
  }

  /** From JavaScript, a last plain object is the keyword arguments if the macro could take it as such. */
  function macro(...args: unknown[]): string | Markup {
    const last = args.at(-1)
    if (!isDict(last)) return invoke(home, args, undefined)
    const open = parameters.slice(args.length - 1)
    const names = Object.keys(last)
    const namesOpenParameters = names.length > 0 && names.every((key) => open.includes(key))
    const isKeywords = namesOpenParameters || (open.length === 0 && !extras.includes('varargs'))
    return isKeywords ? invoke(home, args.slice(0, -1), last) : invoke(home, args, undefined)
  }

  macro[INVOKE] = invoke
  macro[STREAM] = isStreamed ? run : undefined
  // Read on demand, since a macro is defined at each render and hardly ever asked about itself.
  macro[GET_ATTRIBUTE] = (_: unknown, attribute: string): unknown => {
    if (attribute === 'name') return name
    if (attribute === 'arguments') return tuple([...parameters])
    if (attribute === 'catch_varargs') return extras.includes('varargs')
    if (attribute === 'catch_kwargs') return extras.includes('kwargs')
    return attribute === 'caller' ? extras.includes('caller') || parameters.includes('caller') : undefined
  }
  return macro
}
