import { inspect, types } from 'node:util'

/** An error as it is logged. Its own enumerable properties, such as `code`, come along. */
export interface SerializedError {
  type: string
  message: string
  stack?: string
  cause?: unknown
  /** The members of an `AggregateError`. */
  errors?: unknown
  [property: string]: unknown
}

const MAX_DEPTH = 50
const WRITTEN_APART = new Set(['type', 'name', 'message', 'stack', 'cause', 'errors'])

/** A pino serializer that keeps an error's `cause` chain and an `AggregateError`'s members. It never throws. */
export function serializeError(error: unknown): unknown {
  return serialize(error, new Set(), 0)
}

function serialize(value: unknown, seen: Set<unknown>, depth: number): unknown {
  try {
    return value instanceof Error || types.isNativeError(value) ? describe(value, seen, depth) : asJson(value)
  } catch {
    return '[a value that throws when it is read]'
  }
}

function describe(error: Error, seen: Set<unknown>, depth: number): SerializedError {
  const record: SerializedError = { type: typeOf(error), message: String(error.message) }
  if (seen.has(error)) return { ...record, omitted: 'shown above' }
  if (depth === MAX_DEPTH) return { ...record, omitted: 'nested too deeply' }
  seen.add(error)
  const nested = (value: unknown): unknown => serialize(value, seen, depth + 1)

  if (typeof error.stack === 'string') record.stack = error.stack
  if (error.cause !== undefined) record.cause = nested(error.cause)
  if ('errors' in error) {
    record.errors = Array.isArray(error.errors) ? error.errors.map(nested) : nested(error.errors)
  }
  for (const key of Object.keys(error)) {
    if (WRITTEN_APART.has(key)) continue
    // Read through the descriptor, so that no getter runs.
    const value: unknown = Object.getOwnPropertyDescriptor(error, key)?.value
    if (value !== undefined && typeof value !== 'function') record[key] = nested(value)
  }
  return record
}

function typeOf(error: Error): string {
  const className = error.constructor?.name
  return !className || className === 'Error' || className === 'DOMException' ? String(error.name) : className
}

/** One circular property would make pino cut the whole record short, causes included. */
function asJson(value: unknown): unknown {
  try {
    return JSON.stringify(value) === undefined ? inspect(value) : value
  } catch {
    return inspect(value, { depth: 1, breakLength: Number.POSITIVE_INFINITY })
  }
}
