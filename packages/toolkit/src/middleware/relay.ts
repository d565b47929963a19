import { BadGateway, ClientDisconnected, GatewayTimeout, HTTPException } from '../exceptions/index.js'
import { bodyFrom } from '../gateway/body.js'
import { BodyReader } from '../gateway/body-reader.js'
import type { Body, Chunk, Environ, HeaderList, StartResponse, Upgrade } from '../gateway/protocol.js'
import { carriesBody } from '../gateway/reply.js'
import { Headers, sameName } from '../http/headers.js'
import { rawBody } from '../wrappers/body/cache.js'
import { endToEnd, hasBody } from './forwarding.js'
import type { ProxyTarget, SplitPath, TargetAnswer } from './proxy-target.js'
import { tunnel } from './tunnel.js'

type FailureListener = (error: HTTPException, environ: Environ) => void

/** Carries one request or WebSocket handshake to a target, and its response back. */
export class Relay {
  readonly #target: ProxyTarget
  readonly #environ: Environ
  readonly #onError: FailureListener
  readonly #controller = new AbortController()
  readonly #passAbortOn = (): void => this.#controller.abort(new ClientDisconnected())
  /** Runs while we wait for the target and not for the client, whose slowness is not the target's fault. */
  #timer: NodeJS.Timeout | undefined
  #awaitsTarget = false
  #awaitsClient = false

  constructor(target: ProxyTarget, environ: Environ, onError: FailureListener) {
    this.#target = target
    this.#environ = environ
    this.#onError = onError
  }

  async run(path: SplitPath, startResponse: StartResponse): Promise<Body> {
    const { signal, upgrade } = this.#environ.connection
    if (signal.aborted) this.#passAbortOn()
    signal.addEventListener('abort', this.#passAbortOn)
    try {
      if (upgrade) return await this.#passHandshake(path, upgrade, startResponse)
      const body = (await hasBody(this.#environ)) ? this.#upload() : undefined
      const answer = await this.#fromTarget(
        this.#target.send(this.#environ, path, body, this.#controller.signal),
      )
      return await this.#respond(answer, startResponse)
    } catch (error) {
      const failure = this.#explain(error)
      this.#close()
      if ((failure.code ?? 0) >= 500) this.#onError(failure, this.#environ)
      return failure.wsgiApp(this.#environ, startResponse)
    }
  }

  async #passHandshake(path: SplitPath, upgrade: Upgrade, startResponse: StartResponse): Promise<Body> {
    const { connection } = this.#environ
    const answer = await this.#fromTarget(
      this.#target.sendHandshake(this.#environ, path, this.#controller.signal),
    )
    const { socket } = answer
    if (socket === undefined && answer.status !== 101) return this.#respond(answer, startResponse)
    // The socket may never be used: the client can leave, or other middleware can replace the response.
    connection.onClose(() => socket?.destroy())
    const headers = new Headers(answer.headers)
    if (socket === undefined || headers.get('Upgrade')?.toLowerCase() !== 'websocket') {
      throw new Error('The target answered a WebSocket handshake by switching to another protocol.')
    }
    connection.signal.removeEventListener('abort', this.#passAbortOn)
    upgrade.accept((handover) => tunnel(handover, socket, connection.closing))
    startResponse(101, endToEnd(headers.toList()))
    return ''
  }

  async #respond(
    { status, headers: lines, body }: TargetAnswer,
    startResponse: StartResponse,
  ): Promise<Body> {
    const reader = new BodyReader(body)
    const headers = new Headers(endToEnd(lines))
    if (status === 204) headers.delete('Content-Length')
    const isEventStream = /^text\/event-stream\b/i.test(headers.get('Content-Type') ?? '')
    // An event stream is quiet for as long as it likes, and its head must not wait for an event.
    const read = async (): Promise<Chunk | undefined> =>
      isEventStream ? reader.read() : this.#fromTarget(Promise.resolve(reader.read()))
    // Until the first chunk, a failure can still be a 502 or a 504.
    const isSent = carriesBody(this.#environ.method, status)
    if (isSent) refuseTransferCodings(lines)
    // undici takes the Content-Length of a 304 for a promise of bytes, and fails a body that isn't there.
    const early = [isSent ? (isEventStream ? '' : await read()) : await read().catch(() => undefined)]
    startResponse(status, headers.toList())
    return bodyFrom({
      read: () =>
        early.length > 0 ? early.pop() : read().catch((error) => Promise.reject(this.#explain(error))),
      close: () => {
        const closing = reader.close()
        this.#close()
        return closing
      },
    })
  }

  async *#upload(): AsyncGenerator<Uint8Array> {
    try {
      this.#setAwaitsClient(true)
      for await (const chunk of rawBody(this.#environ)) {
        this.#setAwaitsClient(false)
        yield chunk
        this.#setAwaitsClient(true)
      }
    } finally {
      this.#setAwaitsClient(false)
    }
  }

  /** Waits for `work`, but not past an abort: undici would, while it connects. */
  async #fromTarget<T>(work: Promise<T>): Promise<T> {
    const { signal } = this.#controller
    let giveUp = (): void => {}
    this.#awaitsTarget = true
    this.#restartTimer()
    try {
      return await new Promise((resolve, reject) => {
        work.then(resolve, reject)
        giveUp = () => reject(signal.reason)
        if (signal.aborted) giveUp()
        else signal.addEventListener('abort', giveUp)
      })
    } finally {
      signal.removeEventListener('abort', giveUp)
      this.#awaitsTarget = false
      this.#restartTimer()
    }
  }

  #setAwaitsClient(awaitsClient: boolean): void {
    this.#awaitsClient = awaitsClient
    this.#restartTimer()
  }

  #restartTimer(): void {
    clearTimeout(this.#timer)
    if (!this.#awaitsTarget || this.#awaitsClient || this.#target.timeoutMs === 0) return
    this.#timer = setTimeout(() => this.#controller.abort(new GatewayTimeout()), this.#target.timeoutMs)
  }

  /** The client's own failures, and our timeout, are HTTP exceptions already. */
  #explain(error: unknown): HTTPException {
    const cause: unknown = this.#controller.signal.reason ?? error
    if (cause instanceof HTTPException) return cause
    const timedOut = /TIMEOUT|TIMEDOUT/.test(String((cause as { code?: unknown } | undefined)?.code))
    return new (timedOut ? GatewayTimeout : BadGateway)(undefined, { cause })
  }

  #close(): void {
    this.#environ.connection.signal.removeEventListener('abort', this.#passAbortOn)
    this.#passAbortOn()
  }
}

/** undici undoes only `chunked`, and the header that names any other coding is not passed on. */
function refuseTransferCodings(lines: HeaderList): void {
  for (const [name, value] of lines) {
    if (sameName(name, 'Transfer-Encoding') && !/^(?:chunked|identity)$/i.test(value.trim())) {
      throw new Error(
        `The target used the Transfer-Encoding ${JSON.stringify(value)}, which was not asked for.`,
      )
    }
  }
}
