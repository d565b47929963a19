import { closeBody, mapBody } from '../gateway/body.js'
import { InvalidChunk } from '../gateway/body-reader.js'
import { byteLength, describe, isChunk, isIterable } from '../gateway/chunks.js'
import { andThen } from '../gateway/maybe-promise.js'
import type {
  Application,
  Body,
  Chunk,
  Environ,
  HeaderList,
  StartResponse,
  WsgiApp,
} from '../gateway/protocol.js'
import { carriesBody } from '../gateway/reply.js'
import { checkHeader } from '../http/headers.js'
import { wrap } from './wrap.js'

/** A breach of the gateway protocol. */
export class LintError extends Error {
  override name = 'LintError'
}

/** Checks both sides of the protocol, the caller's and that of `application`, and throws a `LintError` at a breach. */
export function lint(application: Application): WsgiApp {
  return wrap(application, (app) => (environ, startResponse) => {
    checkEnviron(environ)
    demand(typeof startResponse === 'function', 'startResponse must be a function.')
    const watch = new ResponseWatch(environ, startResponse)
    return andThen(
      app(environ, (status, headers) => watch.start(status, headers)),
      (body) => watch.wrap(body),
    )
  })
}

function demand(condition: boolean, rule: string): void {
  if (!condition) throw new LintError(rule)
}

const PATH = /^(?:\/[\x21\x22\x24-\x3e\x40-\x7e]*)?$/
const matches =
  (pattern: RegExp) =>
  (value: unknown): boolean =>
    typeof value === 'string' && pattern.test(value)

const ENVIRON_RULES: [key: keyof Environ, holds: (value: unknown) => boolean, rule: string][] = [
  ['method', matches(/^[A-Z\d!#$%&'*+.^_`|~-]+$/), 'a method in upper case'],
  ['scheme', matches(/^https?$/), 'http or https'],
  ['host', matches(/^[^\s/]+$/), 'a host'],
  [
    'scriptName',
    (value) => matches(PATH)(value) && !String(value).endsWith('/'),
    'empty, or a percent-encoded path with no trailing slash',
  ],
  ['pathInfo', matches(PATH), 'empty, or a percent-encoded path'],
  ['queryString', matches(/^[\x21\x22\x24-\x7e]*$/), 'a percent-encoded string'],
  ['headers', areEnvironHeaders, 'an object of strings by lower-case name'],
  ['remoteAddr', (value) => value === undefined || typeof value === 'string', 'a string or undefined'],
  ['protocol', matches(/^HTTP\/\d/), 'an HTTP version'],
  ['input', (value) => isIterable(value) && Symbol.asyncIterator in value, 'an async iterable of bytes'],
  ['connection', (value) => typeof value === 'object' && value !== null && 'signal' in value, 'a connection'],
]

function areEnvironHeaders(headers: unknown): boolean {
  if (typeof headers !== 'object' || headers === null || isIterable(headers)) return false
  return Object.entries(headers).every(
    ([name, value]) => name === name.toLowerCase() && (value === undefined || typeof value === 'string'),
  )
}

function checkEnviron(environ: Environ): void {
  for (const [key, holds, rule] of ENVIRON_RULES) {
    const property = Object.getOwnPropertyDescriptor(environ, key)
    demand(
      property?.enumerable === true && 'value' in property,
      `environ.${key} must be an own data property.`,
    )
    if (!holds(property?.value))
      throw new LintError(`environ.${key} must be ${rule}, not ${describe(property?.value)}.`)
  }
}

/** Follows one response from `startResponse` to the closing of its body. */
class ResponseWatch {
  readonly #environ: Environ
  readonly #startResponse: StartResponse
  #status: number | undefined
  #declaredLength: number | undefined
  #length: number | undefined

  constructor(environ: Environ, startResponse: StartResponse) {
    this.#environ = environ
    this.#startResponse = startResponse
  }

  start(status: number, headers: HeaderList): void {
    demand(this.#length === undefined, "startResponse must not be called after the body's first chunk.")
    demand(
      Number.isInteger(status) && status >= 100 && status <= 999,
      `The status must be a number from 100 to 999, not ${describe(status)}.`,
    )
    demand(Array.isArray(headers), 'The headers must be an array of [name, value] pairs.')
    for (const header of headers) checkPair(header)
    const named = (name: string): string[] =>
      headers.filter(([other]) => other.toLowerCase() === name).map(([, value]) => value)
    const lengths = named('content-length')
    demand(lengths.length === 0 || /^\d+$/.test(lengths.join()), 'Content-Length must be one whole number.')
    demand(
      lengths.length === 0 || (status >= 200 && status !== 204),
      `A ${status} response must have no Content-Length.`,
    )
    demand(named('transfer-encoding').length === 0, 'Transfer-Encoding is for the server to set.')
    this.#status = status
    this.#declaredLength = lengths.length > 0 ? Number(lengths[0]) : undefined
    this.#startResponse(status, headers)
  }

  wrap(body: Body): Body {
    if (isChunk(body)) {
      this.#count(body)
      this.#end()
      return body
    }
    demand(
      isIterable(body),
      `The body must be a string, bytes or an iterable of them, not ${describe(body)}.`,
    )
    const close = (body as { close?: unknown }).close
    demand(close === undefined || typeof close === 'function', "The body's close must be a function.")
    const watched = mapBody(body, (chunk) => this.#count(chunk), { end: () => this.#end() })
    let closed = false
    this.#environ.connection.onClose(() =>
      closed
        ? undefined
        : andThen(closeBody(watched), () => demand(false, 'The caller must close the body.')),
    )
    return {
      [Symbol.asyncIterator]: () => {
        demand(!closed, 'The caller must not read a body that it has closed.')
        const chunks = watched[Symbol.asyncIterator]()
        return { ...chunks, next: () => chunks.next().catch(asLintError) }
      },
      close: () => {
        demand(!closed, 'The caller must close the body only once.')
        closed = true
        return watched.close()
      },
    }
  }

  #count(chunk: Chunk): void {
    demand(this.#status !== undefined, "The app must call startResponse before its body's first chunk.")
    this.#length = (this.#length ?? 0) + byteLength(chunk)
  }

  #end(): void {
    this.#count('')
    if (this.#declaredLength === undefined || !carriesBody(this.#environ.method, this.#status ?? 0)) return
    demand(
      this.#declaredLength === this.#length,
      `Content-Length says ${this.#declaredLength} bytes, but the body has ${this.#length}.`,
    )
  }
}

function asLintError(error: unknown): never {
  throw error instanceof InvalidChunk ? new LintError(error.message) : error
}

function checkPair(header: unknown): void {
  if (!Array.isArray(header) || header.length !== 2) {
    throw new LintError(`A header must be a [name, value] pair, not ${describe(header)}.`)
  }
  try {
    checkHeader(header[0], header[1])
  } catch (error) {
    throw new LintError((error as Error).message)
  }
}
