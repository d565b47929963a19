// An app may keep a response and return it to many requests. This keeps what one request adds to it from the others.
import { byteLength, isChunk } from '../../gateway/chunks.js'
import type { Body, Chunk, HeaderList } from '../../gateway/protocol.js'
import { type Headers, sameName } from '../../http/headers.js'

/** What a response held at one moment. */
export interface Snapshot {
  status: number
  headers: HeaderList
  body: Body
}

/** Which request a response belongs to, and what that request has done to it. */
export interface Ownership {
  ownerId: number
  /** The response as it was handed to the request. */
  before: Snapshot
  /** The response as the request left it. Any later change is the app's own. */
  after: Snapshot | undefined
  /** Whether it has been the request's answer, and so has been open to hooks. */
  wasAnswer: boolean
}

// Symbols, so that they can't clash with the members of a subclass.
export const MADE_AT: unique symbol = Symbol('made at')
export const OWNERSHIP: unique symbol = Symbol('ownership')
export const COPY_WITH: unique symbol = Symbol('copy with')
export const RESTORE: unique symbol = Symbol('restore')

/** What an owner needs of a response. */
interface Ownable {
  readonly status: number
  readonly headers: Headers
  readonly body: Body
  readonly isStreamed: boolean
  readonly [MADE_AT]: number
  [OWNERSHIP]: Ownership | undefined
  [COPY_WITH](snapshot: Snapshot | undefined): Ownable
  [RESTORE](snapshot: Snapshot): void
}

let lastOwnerId = 0

/** The time at which a response is made, counted in requests begun. */
export function requestsBegun(): number {
  return lastOwnerId
}

/** One request, as the owner of the responses that it may change. */
export class ResponseOwner {
  readonly #id = ++lastOwnerId
  #owned: Ownable[] | undefined
  /** The responses for which another stands in, and what they held when they were last looked at. */
  #standIns: Map<Ownable, { own: Ownable; seen: Snapshot }> | undefined

  /** Whether `response` can be sent as it is, provided that nothing changes it. */
  canSendAsItIs(response: Ownable): boolean {
    return response[OWNERSHIP] === undefined && !response.isStreamed && this.#standIns === undefined
  }

  /** Whether `response` came to another request with a streamed body, which only one request can send. */
  isOthersStream(response: Ownable): boolean {
    const ownership = response[OWNERSHIP]
    return ownership !== undefined && ownership.ownerId !== this.#id && !isChunk(ownership.before.body)
  }

  /**
   * A response that this request may change: `given` itself if it was made during the request, and otherwise a copy.
   * `convert` may put another in its place. Asking twice gives the same object.
   */
  take(given: Ownable, convert?: (response: Ownable) => Ownable): Ownable {
    const standIn = this.#standIns?.get(given)
    if (standIn) {
      const now = snapshotOf(given)
      if (!given.isStreamed) standIn.own[RESTORE](withChanges(snapshotOf(standIn.own), standIn.seen, now))
      standIn.seen = now
      return standIn.own
    }
    if (this.isOthersStream(given))
      throw new Error('Another request has had this streamed response. Make a new response for each request.')
    const ownership = given[OWNERSHIP]
    const isOwn = ownership ? ownership.ownerId === this.#id : given[MADE_AT] >= this.#id || given.isStreamed
    let own = this.#own(isOwn ? given : given[COPY_WITH](ownership && withoutAdditions(given, ownership)))
    if (convert) own = this.#own(convert(own))
    if (own === given) return own
    this.#standIns ??= new Map()
    this.#standIns.set(given, { own, seen: snapshotOf(given) })
    return own
  }

  /**
   * Notes that `response`, which came from `take`, is now the request's answer. If it was still being built when it was
   * taken, or its stream has been replaced since, later requests start from it as it is now, but for new cookies.
   */
  answerWith(response: Ownable, wasBeingBuilt: boolean): void {
    const ownership = response[OWNERSHIP] as Ownership
    const { before, wasAnswer } = ownership
    ownership.wasAnswer = true
    if (wasAnswer || !(wasBeingBuilt || (!isChunk(before.body) && !response.isStreamed))) return
    const now = snapshotOf(response)
    const headers = now.headers.filter((line) => !isCookie(line[0]) || has(before.headers, line))
    ownership.before = { ...now, headers }
  }

  /** Notes that the request has made its last change to its responses. */
  finish(): void {
    if (this.#owned === undefined) return
    for (const response of this.#owned) (response[OWNERSHIP] as Ownership).after = snapshotOf(response)
  }

  #own(response: Ownable): Ownable {
    if (this.#owned?.includes(response)) return response
    const before = response[OWNERSHIP]?.before ?? snapshotOf(response)
    response[OWNERSHIP] = { ownerId: this.#id, before, after: undefined, wasAnswer: false }
    if (this.#owned) this.#owned.push(response)
    else this.#owned = [response]
    return response
  }
}

export function snapshotOf(response: Ownable): Snapshot {
  return { status: response.status, headers: response.headers.toSharedList(), body: response.body }
}

/** `snapshot` with `body`, the content of its stream, in the stream's place. */
export function withWholeBody({ status, headers }: Snapshot, body: Chunk): Snapshot {
  const others = headers.filter(([name]) => !sameName(name, 'Content-Length'))
  return { status, headers: [...others, ['Content-Length', `${byteLength(body)}`]], body }
}

/** What `response` would hold if its owner had added nothing. */
function withoutAdditions(response: Ownable, { before, after }: Ownership): Snapshot {
  return after ? withChanges(before, after, snapshotOf(response)) : before
}

/** `base`, with the changes that turned `from` into `to`. */
function withChanges(base: Snapshot, from: Snapshot, to: Snapshot): Snapshot {
  const hasNewBody = to.body !== from.body
  const isUnchanged = (line: Line, other: Snapshot): boolean =>
    has(other.headers, line) && !(hasNewBody && sameName(line[0], 'Content-Length'))
  const removed = from.headers.filter((line) => !isUnchanged(line, to))
  const added = to.headers.filter((line) => !isUnchanged(line, from))
  const isReplaced = ([name]: Line): boolean =>
    hasName(removed, name) || (hasName(added, name) && !hasName(from.headers, name) && !isCookie(name))
  const kept = base.headers.filter(
    (line) => !isReplaced(line) || (isUnchanged(line, to) && !has(added, line)),
  )
  return {
    status: to.status === from.status ? base.status : to.status,
    headers: [...kept, ...added],
    body: hasNewBody ? to.body : base.body,
  }
}

type Line = HeaderList[number]

function isCookie(name: string): boolean {
  return sameName(name, 'Set-Cookie')
}

function hasName(headers: HeaderList, name: string): boolean {
  return headers.some((line) => sameName(line[0], name))
}

function has(headers: HeaderList, [name, value]: Line): boolean {
  return headers.some((line) => line[1] === value && sameName(line[0], name))
}
