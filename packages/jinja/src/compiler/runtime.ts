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
import { applyNamed, call, mergeKeywords } from '../runtime/calls.js'
import { makeDict, slice, toList, unpack } from '../runtime/collections.js'
import { compare, equals, isIn } from '../runtime/comparison.js'
import { Loop } from '../runtime/loop.js'
import { defineMacro } from '../runtime/macro.js'
import { getAttribute, getItem } from '../runtime/members.js'
import { callMethod } from '../runtime/methods.js'
import { setAttribute } from '../runtime/namespace.js'
import { toFloat } from '../runtime/numbers.js'
import { concatenate, markIf, toHtml, toText } from '../runtime/printing.js'
import { GET_ATTRIBUTE } from '../runtime/properties.js'
import { isTruthy, required, tuple } from '../runtime/values.js'

/** Everything that the code of a compiled template can call. */
export const RUNTIME = {
  ...{ add, divide, floorDivide, modulo, multiply, power, subtract, withSign, toFloat },
  ...{ compare, equals, isIn, isTruthy, required },
  ...{ makeDict, slice, toList, tuple, unpack, Loop },
  ...{ applyNamed, call, callMethod, defineMacro, mergeKeywords },
  ...{ getAttribute, getItem, setAttribute, GET_ATTRIBUTE },
  ...{ concatenate, markIf, toHtml, toText, locate },
}
