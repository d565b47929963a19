// A quicker way through node:http for the commonest response: a whole body, over HTTP/1.1, with ordinary headers.
// Node's `writeHead` checks and joins every header anew, and its `write` queues the text only to take it out again, which
// together is a tenth of a small request. The private members used here are what those two methods end in. Node still
// adds `Date`, `Connection` and `Content-Length`, and decides whether the connection stays open.
import type { ServerResponse } from 'node:http'
import type { HeaderList } from '../gateway/protocol.js'
import { IS_TESTED_NODE } from '../http/node-http.js'
import { isToken } from '../http/options-header.js'
import { reasonPhrase } from '../http/status.js'

interface PrivateMembers {
  _contentLength: number | null
  readonly _expect_continue: boolean
  readonly _hasBody: boolean
  readonly _removedContLen: boolean
  _storeHeader(firstLines: string): void
  _send(text: string, encoding: BufferEncoding): void
}

/** Node acts on these headers, so it must see them. */
const READ_BY_NODE = /^(?:connection|date|expect|keep-alive|trailer|transfer-encoding)$/i
const NOT_PLAIN = /[^\t\x20-\x7e]/
/** A proxy's header names are not its own, so their number has a limit. */
const MAX_KNOWN_NAMES = 500

/** A header's name, with the value that it last had and the line for that. Most values never change. */
interface KnownHeader {
  readonly kind: 'ordinary' | 'length' | 'special'
  value: string | undefined
  line: string
}

const knownHeaders = new Map<string, KnownHeader>()
const statusLines = new Map<number, { phrase: string; line: string }>()
/** Node's own methods, once a response has had them. A replacement is never kept, since it may refer to its request. */
let nodeMethods: { writeHead: unknown; write: unknown; end: unknown } | undefined

/**
 * Sets the head of a response whose body has `length` bytes, as `writeHead` would. If anything about it is unusual or
 * invalid, it does nothing and gives `false`. The status must allow a body, and no header be set yet. `lastLine`
 * is one more header as it goes on the wire, or empty.
 */
export function writePlainHead(
  response: ServerResponse,
  status: number,
  headers: HeaderList,
  length: number,
  lastLine: string,
): boolean {
  if (!IS_TESTED_NODE || !isFramedByLength(response) || !isUnpatched(response)) return false
  const { phrase, line } = statusLines.get(status) ?? addStatusLine(status)
  let head = line
  let hasLength = false
  for (let index = 0; index < headers.length; index++) {
    const header = headers[index]
    if (!Array.isArray(header)) return false
    const name = header[0]
    const value = header[1]
    const known = knownHeaders.get(name) ?? addHeader(name)
    if (known.kind === 'length') {
      if (hasLength || value !== `${length}`) return false
      hasLength = true
      continue
    }
    if (known.kind === 'special' || typeof value !== 'string') return false
    if (value !== known.value) {
      if (NOT_PLAIN.test(value)) return false
      known.value = value
      known.line = `${name}: ${value}\r\n`
    }
    head += known.line
  }
  response.statusCode = status
  response.statusMessage = phrase
  const members = response as unknown as PrivateMembers
  members._contentLength = length
  members._storeHeader(head + lastLine)
  return true
}

/** Ends a response whose head `writePlainHead` has set. `text` must be ASCII. The socket gets both as one chunk. */
export function endPlain(response: ServerResponse, text: string): void {
  ;(response as unknown as PrivateMembers)._send(text, 'latin1')
  response.end()
}

/**
 * Whether Node will announce the length that it is given, and expects just that many bytes after the head. The request's
 * method and headers can't tell, since middleware may have changed them.
 */
function isFramedByLength(response: ServerResponse): boolean {
  const members = response as unknown as PrivateMembers
  return (
    members._hasBody &&
    !members._removedContLen &&
    // A client that was never told to continue may not send its body, so `writeHead` closes its connection.
    !members._expect_continue &&
    response.useChunkedEncodingByDefault &&
    !response.strictContentLength &&
    !response.headersSent
  )
}

/** Whether nobody would miss the calls that we skip. Monitoring agents replace these methods, here or on the class. */
function isUnpatched({ writeHead, write, end }: ServerResponse): boolean {
  if (nodeMethods?.writeHead === writeHead && nodeMethods.write === write && nodeMethods.end === end)
    return true
  const areNodes =
    sourceOf(writeHead).includes('this._storeHeader(') &&
    sourceOf(write).includes('write_(this,') &&
    sourceOf(end).includes('write_(this,')
  if (areNodes) nodeMethods = { writeHead, write, end }
  return areNodes
}

/** A wrapper may have a `toString` that shows the function inside it. */
function sourceOf(method: object): string {
  return Function.prototype.toString.call(method)
}

function addStatusLine(status: number): { phrase: string; line: string } {
  const phrase = reasonPhrase(status) ?? 'Unknown'
  const entry = { phrase, line: `HTTP/1.1 ${status} ${phrase}\r\n` }
  statusLines.set(status, entry)
  return entry
}

function addHeader(name: unknown): KnownHeader {
  if (typeof name !== 'string' || !isToken(name)) return { kind: 'special', value: undefined, line: '' }
  const kind = READ_BY_NODE.test(name) ? 'special' : /^content-length$/i.test(name) ? 'length' : 'ordinary'
  const known: KnownHeader = { kind, value: undefined, line: '' }
  if (knownHeaders.size === MAX_KNOWN_NAMES) knownHeaders.clear()
  knownHeaders.set(name, known)
  return known
}
