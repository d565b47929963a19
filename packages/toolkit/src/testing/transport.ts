import { Readable } from 'node:stream'
import { toWsgiApp } from '../gateway/application.js'
import type { ChunkSource } from '../gateway/body.js'
import { BodyReader } from '../gateway/body-reader.js'
import { byteLength } from '../gateway/chunks.js'
import type { Application, Environ, HeaderList } from '../gateway/protocol.js'
import { carriesBody } from '../gateway/reply.js'
import { checkHeader, Headers } from '../http/headers.js'
import { loadUndici } from '../libraries.js'
import { Exchange } from '../serving/exchange.js'

/** A response whose body is still to be read, and must be closed. */
export interface Answer extends ChunkSource {
  status: number
  headers: Headers
}

/** Delivers a request. */
export type Transport = (request: Omit<Environ, 'connection'>) => Promise<Answer>

/** Calls `application` in this process. What it throws, in its body and clean-up too, reaches the caller. */
export function inProcess(application: Application, prepare: (environ: Environ) => void): Transport {
  const app = toWsgiApp(application)
  return async (request) => {
    const failures: unknown[] = []
    const exchange = new Exchange(
      { closing: new AbortController().signal, onError: (error) => failures.push(error) },
      request,
    )
    const { reply, environ } = exchange
    prepare(environ)
    try {
      await reply.start(app, environ)
      for (const [name, value] of reply.headers) checkHeader(name, value)
    } catch (error) {
      await exchange.finish()
      throw error
    }
    const headers = new Headers(reply.headers)
    if (reply.whole !== undefined && carriesBody('GET', reply.status) && !headers.has('Content-Length')) {
      if (environ.method !== 'HEAD' || reply.whole.length > 0)
        headers.set('Content-Length', byteLength(reply.whole))
    }
    let ended = !carriesBody(environ.method, reply.status)
    return {
      status: reply.status,
      headers,
      async read() {
        if (ended) return undefined
        try {
          const chunk = await reply.read()
          ended = chunk === undefined
          return chunk
        } catch (error) {
          ended = true
          throw error
        }
      },
      async close() {
        if (!ended && reply.whole === undefined) exchange.leave()
        await exchange.finish()
        if (failures.length > 0) throw failures.shift()
      },
    }
  }
}

/** Talks to the server at `origin`. Each request has a connection of its own, so a client needs no closing. */
export function overNetwork(origin: string, tls: object | undefined): Transport {
  return async ({ method, host, scriptName, pathInfo, queryString, headers, input }) => {
    const { Client } = loadUndici()
    const connection = new Client(origin, { connect: tls, bodyTimeout: 0 })
    const { 'transfer-encoding': chunked, ...plainHeaders } = headers
    const hasBody = chunked !== undefined || (headers['content-length'] ?? '0') !== '0'
    try {
      const response = await connection.request({
        method,
        path: (scriptName + pathInfo || '/') + (queryString && `?${queryString}`),
        headers: { ...plainHeaders, host },
        body: hasBody ? Readable.from(input, { objectMode: false }) : undefined,
      })
      const lines = Object.entries(response.headers).flatMap(([name, values]) =>
        [values ?? []].flat().map((value): HeaderList[number] => [name, value]),
      )
      const reader = new BodyReader(response.body)
      return {
        status: response.statusCode,
        headers: Headers.fromTrusted(lines),
        // undici takes the Content-Length of a 304 for a promise of bytes, and fails a body that isn't there.
        read: () => (carriesBody(method, response.statusCode) ? reader.read() : undefined),
        close: () => Promise.all([reader.close(), connection.destroy()]),
      }
    } catch (error) {
      await connection.destroy()
      throw error
    }
  }
}
