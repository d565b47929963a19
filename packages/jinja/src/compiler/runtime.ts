import { locate } from '../errors.js'
import {
  add,
  divide,
  floorDivide,
  modulo,
  multiply,
  power,
  subtract,
  withSign,
} from '../runtime/arithmetic.js'
import { applyNamed, type CallSite, call, mergeKeywords } from '../runtime/calls.js'
import { makeDict, slice, toList, unpack } from '../runtime/collections.js'
import { compare, equals, isIn } from '../runtime/comparison.js'
import { openCursor, openStreamedCursor, readsIterator } from '../runtime/cursor.js'
import { Loop } from '../runtime/loop.js'
import { defineMacro } from '../runtime/macro.js'
import { getAttribute, getItem } from '../runtime/members.js'
import { callMethod } from '../runtime/methods.js'
import { setAttribute } from '../runtime/namespace.js'
import { toFloat } from '../runtime/numbers.js'
import { concatenate, markIf, toHtml, toText } from '../runtime/printing.js'
import { GET_ATTRIBUTE, readBare } from '../runtime/properties.js'
import { Output, streamCall, streamMethod } from '../runtime/stream.js'
import { isTruthy, NO_ELSE, orStrict, required, tuple } from '../runtime/values.js'

/** Everything that a compiled template can call. Precompiled modules rely on it: see `MODULE_VERSION`. */
export const RUNTIME = {
  ...{ add, divide, floorDivide, modulo, multiply, power, subtract, withSign, toFloat },
  ...{ compare, equals, isIn, isTruthy, required },
  ...{ makeDict, slice, toList, tuple, unpack },
  ...{ Loop, openCursor, openStreamedCursor, readsIterator },
  ...{ Output, streamCall, streamMethod },
  ...{ applyNamed, call, callMethod, defineMacro, mergeKeywords },
  ...{ getAttribute, getItem, setAttribute, readBare, GET_ATTRIBUTE },
  ...{ concatenate, markIf, toHtml, toText, locate },
  orStrict: (value: unknown): unknown => value,
  noElse: undefined as unknown,
  finalize: undefined,
}

/** The options that change what compiled code does. */
export interface RuntimeSettings {
  undefined: 'default' | 'strict'
  finalize: ((...args: never[]) => unknown) | undefined
}

/** `RUNTIME`, with the parts that depend on options. */
export function runtimeFor(settings: RuntimeSettings): object {
  const { finalize } = settings
  return {
    ...RUNTIME,
    orStrict: settings.undefined === 'strict' ? orStrict : RUNTIME.orStrict,
    noElse: settings.undefined === 'strict' ? NO_ELSE : undefined,
    finalize: finalize && ((value: unknown, site: CallSite) => call(finalize, 'finalize', site, [value])),
  }
}
