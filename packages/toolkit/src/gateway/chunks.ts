// The global `Buffer` is a getter, which each use would call.
import { Buffer } from 'node:buffer'
import { inspect } from 'node:util'
import type { Chunk } from './protocol.js'

/** Whether `value` is a string or bytes: one chunk, or a whole body. */
export function isChunk(value: unknown): value is Chunk {
  return typeof value === 'string' || value instanceof Uint8Array
}

/** Whether `value` can be looped over, with or without `await`. */
export function isIterable(value: unknown): value is Iterable<unknown> | AsyncIterable<unknown> {
  return (
    typeof value === 'object' && value !== null && (Symbol.asyncIterator in value || Symbol.iterator in value)
  )
}

/** How many bytes `chunk` takes on the wire. */
export function byteLength(chunk: Chunk): number {
  return typeof chunk === 'string' ? Buffer.byteLength(chunk) : chunk.byteLength
}

/** `chunk` as a Buffer. Bytes are not copied. */
export function toBuffer(chunk: Chunk): Buffer {
  if (typeof chunk === 'string') return Buffer.from(chunk)
  return Buffer.isBuffer(chunk) ? chunk : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength)
}

/** A short picture of a wrong value, for an error message. */
export function describe(value: unknown): string {
  return inspect(value, { depth: 0, maxArrayLength: 3, maxStringLength: 40, breakLength: Infinity })
}
