import { inspect, types } from 'node:util'

/** What was thrown, if it is an error; else a new error that has it as its `cause`. */
export function toError(thrown: unknown): Error {
  if (thrown instanceof Error || types.isNativeError(thrown)) return thrown
  return new Error(`Something other than an Error was thrown: ${glimpse(thrown)}`, { cause: thrown })
}

/** A short picture of a value, for an error message. */
export function glimpse(value: unknown): string {
  return inspect(value, { depth: 0, maxArrayLength: 3, maxStringLength: 80, breakLength: Infinity })
}
