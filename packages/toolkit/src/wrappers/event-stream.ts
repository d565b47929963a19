import { Readable } from 'node:stream'
import { bodyFrom, type ChunkSource } from '../gateway/body.js'
import { BodyReader } from '../gateway/body-reader.js'
import { describe, isChunk, isIterable } from '../gateway/chunks.js'
import type { MaybePromise } from '../gateway/maybe-promise.js'
import type { Chunk, Connection, WsgiApp } from '../gateway/protocol.js'
import type { HeadersInit } from '../http/headers.js'
import { formatEvent, type ServerSentEvent } from '../http/server-sent-event.js'
import { checkOptions, type OptionNames } from '../options.js'
import { Response } from './response/response.js'

type Events = AsyncIterable<string | ServerSentEvent> | Iterable<string | ServerSentEvent>

/** Events, or a generator function of them. Its signal aborts when the stream ends: pass it to whatever waits. */
export type EventStreamSource = Events | ((signal: AbortSignal) => Events)

/** The options of `eventStream`. */
export interface EventStreamOptions {
  /** Seconds of silence after which a comment is sent, to keep the connection open: 15 by default, 0 for never. */
  heartbeat?: number
  headers?: HeadersInit
}

const OPTION_NAMES: OptionNames<EventStreamOptions> = { heartbeat: true, headers: true }
const HEARTBEAT = ': heartbeat\n\n'
/** The longest delay that a timer holds, in seconds. */
const MAX_HEARTBEAT = 2_147_483

/** A response of server-sent events. It ends when `source` does, the client leaves or the server shuts down. */
export function eventStream(source: EventStreamSource, options: EventStreamOptions = {}): Response {
  checkOptions('eventStream', options, OPTION_NAMES)
  const { heartbeat = 15, headers = {} } = options
  if (typeof source !== 'function') checkEvents(source)
  if (typeof heartbeat !== 'number' || !(heartbeat >= 0 && heartbeat <= MAX_HEARTBEAT)) {
    throw new RangeError(`heartbeat must be a number of seconds, or 0 for none, not ${describe(heartbeat)}.`)
  }
  const response = new EventResponse(new EventFeed(source, heartbeat))
  response.headers.update(headers)
  return response
}

function checkEvents(events: Events): Events {
  if (!isChunk(events) && isIterable(events)) return events
  throw new TypeError(
    `eventStream takes a generator function or an iterable of events, not ${describe(events)}.`,
  )
}

class EventResponse extends Response {
  readonly #feed: EventFeed

  constructor(feed: EventFeed) {
    // The second header stops nginx from holding events back.
    const headers = { 'Cache-Control': 'no-cache', 'X-Accel-Buffering': 'no' }
    super(bodyFrom(feed), { contentType: 'text/event-stream; charset=utf-8', headers })
    this.#feed = feed
  }

  override get wsgiApp(): WsgiApp {
    const send = super.wsgiApp
    return (environ, startResponse) => {
      const body = send(environ, startResponse)
      this.#feed.endWith(environ.connection)
      return body
    }
  }
}

/** The chunks of an event stream: the source's events, and heartbeats between them. */
class EventFeed implements ChunkSource {
  readonly #source: EventStreamSource
  readonly #heartbeat: number
  readonly #ended = new AbortController()
  #hasSentHeaders = false
  #reader: BodyReader | undefined
  /** The read of the source that is under way. It outlasts any number of heartbeats. */
  #next: { chunk: Promise<Chunk | undefined>; isReady: boolean } | undefined
  #wake: (() => void) | undefined

  constructor(source: EventStreamSource, heartbeat: number) {
    this.#source = source
    this.#heartbeat = heartbeat
    // A stream that fails before it is read would crash the process. Reading it still throws its error.
    if (source instanceof Readable) source.on('error', () => {})
  }

  endWith({ closing }: Connection): void {
    const end = (): void => this.#end()
    if (closing.aborted) end()
    if (this.#ended.signal.aborted) return
    closing.addEventListener('abort', end)
    this.#ended.signal.addEventListener('abort', () => closing.removeEventListener('abort', end))
  }

  read(): MaybePromise<Chunk | undefined> {
    if (this.#hasSentHeaders) return this.#ended.signal.aborted ? undefined : this.#eventOrHeartbeat()
    this.#hasSentHeaders = true
    return ''
  }

  close(): unknown {
    this.#end()
    if (this.#reader) return this.#reader.close()
    // A source that was made beforehand may hold a subscription, though it has never been read.
    return typeof this.#source === 'function' ? undefined : iterate(this.#source).return?.()
  }

  #end(): void {
    this.#ended.abort(new DOMException('The event stream has ended.', 'AbortError'))
    this.#wake?.()
  }

  async #eventOrHeartbeat(): Promise<Chunk | undefined> {
    const next = this.#next ?? this.#readSource()
    if (!next.isReady) await this.#pause()
    if (this.#ended.signal.aborted) return undefined
    this.#next = next.isReady ? undefined : next
    return next.isReady ? next.chunk : HEARTBEAT
  }

  #readSource(): { chunk: Promise<Chunk | undefined>; isReady: boolean } {
    const source = this.#source
    this.#reader ??= readerOf(typeof source === 'function' ? checkEvents(source(this.#ended.signal)) : source)
    const next = { chunk: Promise.resolve(this.#reader.read()), isReady: false }
    const arrive = (): void => {
      next.isReady = true
      this.#wake?.()
    }
    next.chunk.then(arrive, arrive)
    return next
  }

  /** Waits for an event, the end or the time for a heartbeat. A race would leave a reaction on each lasting promise. */
  #pause(): Promise<void> {
    return new Promise((resolve) => {
      const timer = this.#heartbeat === 0 ? undefined : setTimeout(resolve, this.#heartbeat * 1000)
      this.#wake = () => {
        clearTimeout(timer)
        resolve()
      }
    })
  }
}

function readerOf(events: Events): BodyReader {
  const iterator = iterate(events)
  const done = { done: true, value: undefined } as const
  const formatted: AsyncIterator<Chunk> = {
    async next() {
      const step = await iterator.next()
      return step.done ? done : { value: formatEvent(step.value) }
    },
    async return() {
      await iterator.return?.()
      return done
    },
  }
  return new BodyReader({ [Symbol.asyncIterator]: () => formatted })
}

/** The iterators of Node's and the web's streams would queue an early end behind a read that may never finish. */
function iterate(
  events: Events,
): AsyncIterator<string | ServerSentEvent> | Iterator<string | ServerSentEvent> {
  const stream = events instanceof ReadableStream ? Readable.fromWeb(events, { objectMode: true }) : events
  const iterator = Symbol.asyncIterator in stream ? stream[Symbol.asyncIterator]() : stream[Symbol.iterator]()
  if (!(stream instanceof Readable)) return iterator
  return {
    next: async () => iterator.next(),
    async return() {
      stream.destroy()
      return { done: true, value: undefined }
    },
  }
}
