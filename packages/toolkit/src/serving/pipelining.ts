// A client of HTTP/1.1 may send requests without waiting for answers. Node would start them all, however many.
import { AsyncResource } from 'node:async_hooks'
import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import { isHttp2 } from './node-request.js'

/** How many requests of one connection may run, or hold a finished response, behind the one that is being answered. */
const MAX_AHEAD = 63

const pipelines = new WeakMap<Socket, Pipeline>()

/** Runs `exchange`: now, unless too many earlier requests on its connection are still unanswered. */
export function runInTurn(
  exchange: { run(): void },
  request: IncomingMessage,
  response: ServerResponse,
): void {
  // Node gives a response the socket once those before it have been sent.
  if (response.socket !== null || isHttp2(request) || response.writableEnded || request.socket.destroyed) {
    exchange.run()
    return
  }
  let pipeline = pipelines.get(request.socket)
  if (pipeline === undefined) {
    pipeline = new Pipeline(request.socket)
    pipelines.set(request.socket, pipeline)
  }
  pipeline.add(exchange, response)
}

/** Whether we have stopped reading from `socket`, because its requests are waiting for their turn. */
export function isBackedUp(socket: Socket): boolean {
  return pipelines.get(socket)?.isPaused === true
}

/** Stops pausing and resuming `socket`, which node:http no longer reads. Its waiting requests still run. */
export function releaseSocket(socket: Socket): void {
  pipelines.get(socket)?.release()
}

/** The requests of one connection that came before the response to an earlier one had been sent. */
class Pipeline {
  isPaused = false
  readonly #socket: Socket
  /** The requests that have not started, in order. Node parses all that one read gave, even if we pause meanwhile. */
  readonly #waiting = new Map<ServerResponse, () => void>()
  #ahead = 0

  constructor(socket: Socket) {
    this.#socket = socket
  }

  add(exchange: { run(): void }, response: ServerResponse): void {
    response.once('socket', () => this.#advance(response))
    if (this.#ahead < MAX_AHEAD && this.#waiting.size === 0) {
      this.#ahead++
      exchange.run()
      return
    }
    // Bound, since it would otherwise start in the async context of the request that made room for it.
    const scope = new AsyncResource('PipelinedRequest')
    this.#waiting.set(response, () => scope.runInAsyncScope(exchange.run, exchange))
    if (this.isPaused) return
    this.isPaused = true
    this.#socket.on('resume', this.#pause)
    this.#pause()
  }

  release(): void {
    if (!this.isPaused) return
    this.isPaused = false
    this.#socket.off('resume', this.#pause)
    // The stream still believes that a read is under way. An empty chunk ends that one, so that it asks for another.
    this.#socket.push(Buffer.alloc(0))
  }

  /** node:http resumes the socket after each request that it parses, and starts to read on `resume` even if paused since. */
  readonly #pause = (): void => {
    if (this.#socket.isPaused()) this.#socket.emit('pause')
    else this.#socket.pause()
  }

  /** `response` is now the one being answered, which makes room behind it. */
  #advance(response: ServerResponse): void {
    // It is still waiting only if other middleware passed the requests on out of order.
    if (!this.#waiting.has(response)) this.#ahead--
    // Later, since Node is in the middle of handing the socket over.
    process.nextTick(() => {
      if (!this.#socket.writable) return
      this.#start(response)
      for (const next of this.#waiting.keys()) {
        if (this.#ahead >= MAX_AHEAD) return
        if (next.socket === null) this.#ahead++
        this.#start(next)
      }
      if (!this.isPaused) return
      this.isPaused = false
      this.#socket.off('resume', this.#pause).resume()
    })
  }

  #start(response: ServerResponse): void {
    const run = this.#waiting.get(response)
    this.#waiting.delete(response)
    run?.()
  }
}
