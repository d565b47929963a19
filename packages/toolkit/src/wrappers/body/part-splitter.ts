// Splits a multipart body into parts, with busboy. Left alone, busboy skips some parts without an error, misreads text
// that is not UTF-8, and knows no line ending but CRLF. So this file, and only this one, hooks into its private members.
import type { Readable, Writable } from 'node:stream'
import { BadRequest, RequestEntityTooLarge } from '../../exceptions/index.js'
import { quote } from '../../http/options-header.js'
import { loadBusboy } from '../../libraries.js'

/** A part's header lines by lower-case name, one character a byte. */
export type PartHeaders = Record<string, string[] | undefined>

/** Where a part's bytes go: a field's all at once, and a file's as a stream. */
export type PartReceiver = { onField(bytes: Buffer): void } | { onFile(stream: Readable): void }

/** Gets the bytes between boundaries, and whether a boundary follows. `isSafe` says that their buffer won't be reused. */
type SearchListener = (
  isBoundary: boolean,
  data?: Buffer,
  start?: number,
  end?: number,
  isSafe?: boolean,
) => void

/** The private members of busboy on which we rely, and why it is pinned to 1.6.0. */
interface Busboy extends Writable {
  /** Set while a part's headers are being read. */
  _hparser: { cb(headers: PartHeaders): void } | null
  /** The search for boundaries. */
  _bparser: { _cb: SearchListener; push(chunk: Buffer): void }
  _complete: boolean
}

type SearchClass = new (needle: string, listener: SearchListener) => Busboy['_bparser']

/** What busboy is shown in place of a part's own headers, so that it hands over the bytes untouched. */
const AS_FIELD = { 'content-disposition': ['form-data'], 'content-type': ['text/plain; charset=latin1'] }
const AS_FILE = { 'content-disposition': ['form-data'], 'content-type': ['application/octet-stream'] }
const SKIPPED = {}

/** busboy's limit on the headers of a part. It counts up to three bytes of each line twice. */
const MAX_HEAD_LENGTH = 16 * 1024
/** busboy silently drops the lines after the 2,000th. */
const MAX_HEAD_LINES = 1000
/** How far into a body its line endings are looked for. */
const MAX_OPENING_LENGTH = 64 * 1024
const CR = 0x0d

/** Splits a multipart body into parts. `onPart` gets the headers of each, and says where its content goes. */
export class PartSplitter {
  readonly #boundary: string
  readonly #parser: Busboy
  readonly #closed: Promise<void>
  /** busboy's own listener to the search, which we call in the search's place. */
  readonly #report: SearchListener
  /** The start of the body, held until it shows which line endings the body has. */
  #opening: Buffer | undefined = Buffer.alloc(0)
  #hasBareLineFeeds = false
  /** What has come since a boundary, until the blank line that ends the part's headers. */
  #head: string | undefined
  /** Whether a CR at the end of the content belongs to the next boundary, and whether one is being held back. */
  #endsWithCr = false
  #holdsCr = false
  #receiver: PartReceiver | undefined
  #failure: { error: unknown } | undefined

  /** A field longer than `maxFieldLength` is cut one byte past it, so that its receiver can tell. */
  constructor(boundary: string, maxFieldLength: number, onPart: (headers: PartHeaders) => PartReceiver) {
    const parser = loadBusboy()({
      headers: { 'content-type': `multipart/form-data; boundary=${quote(boundary)}` },
      limits: { fieldSize: Math.floor(maxFieldLength) + 1 },
      // The caller empties the file streams after each write, so they never need to hold a write up.
      fileHwm: Number.MAX_SAFE_INTEGER,
    }) as unknown as Busboy
    if (typeof parser._bparser?._cb !== 'function' || parser._hparser !== null) {
      throw new Error('This version of busboy is not supported. Install busboy 1.6.')
    }
    this.#boundary = boundary
    this.#parser = parser
    this.#closed = new Promise((resolve) => parser.once('close', resolve))
    this.#report = parser._bparser._cb
    parser._bparser._cb = this.#onSearch
    replaceHeaders(parser, (headers) => {
      this.#receiver = undefined
      this.#guard(() => {
        this.#receiver = onPart(headers)
      })
      if (this.#receiver === undefined) return SKIPPED
      return 'onFile' in this.#receiver ? AS_FILE : AS_FIELD
    })
    parser.on('field', (_name, value) => {
      const receiver = this.#receiver
      if (receiver && 'onField' in receiver) this.#guard(() => receiver.onField(Buffer.from(value, 'latin1')))
    })
    parser.on('file', (_name, stream) => {
      // The parser reports the same error.
      stream.on('error', () => {})
      if (this.#receiver && 'onFile' in this.#receiver) this.#receiver.onFile(stream)
    })
    parser.on('error', (cause: Error) => {
      this.#failure ??= { error: malformed(cause.message, { cause }) }
    })
  }

  /** Parses the next chunk. Throws what a receiver threw, or a 400 if the body is malformed. */
  async write(chunk: Buffer): Promise<void> {
    const bytes = this.#opening ? this.#readOpening(this.#opening, chunk) : chunk
    if (bytes) await new Promise((resolve) => this.#parser.write(bytes, resolve))
    if (this.#failure) throw this.#failure.error
  }

  /** Throws a 400 unless the body was complete. Every file stream must have been emptied. */
  async end(): Promise<void> {
    // An opening that is still held has no whole part in it, but may be the whole of an empty form.
    if (this.#opening) this.#parser.write(this.#endOpening(this.#opening, true))
    this.#parser.end()
    await this.#closed
    if (this.#failure) throw this.#failure.error
  }

  /** Gives the body so far once the headers of its first part have come, since they show its line endings. */
  #readOpening(held: Buffer, chunk: Buffer): Buffer | undefined {
    const opening = held.length === 0 ? chunk : Buffer.concat([held, chunk])
    const start = opening.subarray(0, MAX_OPENING_LENGTH)
    const first = start.indexOf(`--${this.#boundary}`)
    const text = first === -1 ? '' : start.toString('latin1', first, first + MAX_HEAD_LENGTH)
    const head = /^.*?\n\r?\n/s.exec(text)?.[0]
    if (head !== undefined) return this.#endOpening(opening, /[^\r]\n/.test(head))
    if (opening.length >= MAX_OPENING_LENGTH) return this.#endOpening(opening, /[^\r]\n/.test(text))
    this.#opening = opening
    return undefined
  }

  #endOpening(opening: Buffer, hasBareLineFeeds: boolean): Buffer {
    this.#opening = undefined
    this.#hasBareLineFeeds = hasBareLineFeeds
    if (hasBareLineFeeds) {
      const Search = this.#parser._bparser.constructor as SearchClass
      this.#parser._bparser = new Search(`\n--${this.#boundary}`, this.#onSearch)
      this.#parser._bparser.push(Buffer.from('\n'))
    }
    return opening
  }

  readonly #onSearch: SearchListener = (isBoundary, data, start = 0, end = 0, isSafe = false) => {
    this.#guard(() => {
      if (data && !this.#parser._complete) {
        const contentStart = this.#head === undefined ? start : this.#readHead(this.#head, data, start, end)
        if (contentStart < end) this.#readContent(data, contentStart, end, isSafe)
      }
      if (isBoundary && !this.#parser._complete) this.#endPart()
    })
  }

  /** Collects a part's headers, and gives the position at which its content starts. */
  #readHead(held: string, data: Buffer, start: number, end: number): number {
    const text = held + data.toString('latin1', start, Math.min(end, start + MAX_HEAD_LENGTH + 1))
    if (text.startsWith('--')) {
      this.#reportText('--')
      return end
    }
    const blankLine = /\n\r?\n/.exec(text)
    if (blankLine === null) {
      if (text.length > MAX_HEAD_LENGTH) throw headTooLarge()
      this.#head = text
      return end
    }
    const length = blankLine.index + blankLine[0].length
    this.#endHead(text.slice(0, length))
    return start + length - held.length
  }

  /** Gives busboy the headers of a part with the line endings that it wants. */
  #endHead(head: string): void {
    const [padding = '', ...lines] = head.replace(/\r?\n\r?\n?$/, '').split(/\r?\n/, MAX_HEAD_LINES + 2)
    // RFC 2046 allows blanks between a boundary and its line break.
    if (!/^[ \t]*$/.test(padding) || lines.length === 0) throw notFollowedByHeaders()
    const text = `\r\n${lines.join('\r\n')}\r\n\r\n`
    if (lines.length > MAX_HEAD_LINES || text.length + lines.length * 3 > MAX_HEAD_LENGTH)
      throw headTooLarge()
    const isBare = /[^\r]\n/.test(head)
    // In a body that began with CRLF, the boundary after such a part might be taken for its content.
    if (isBare && !this.#hasBareLineFeeds)
      throw malformed('Its first part ends lines with CRLF, but another with LF')
    this.#endsWithCr = this.#hasBareLineFeeds && /^[ \t]*\r\n|\r\n$/.test(head)
    this.#head = undefined
    this.#reportText(text)
  }

  #readContent(data: Buffer, start: number, end: number, isSafe: boolean): void {
    if (this.#holdsCr) this.#reportText('\r')
    this.#holdsCr = this.#endsWithCr && data[end - 1] === CR
    this.#report(false, data, start, this.#holdsCr ? end - 1 : end, isSafe)
  }

  #endPart(): void {
    if (this.#head !== undefined) {
      // An empty part may leave out the blank line after its headers.
      if (!/\n\r?$/.test(this.#head)) throw notFollowedByHeaders()
      this.#endHead(this.#head)
    }
    this.#holdsCr = false
    this.#head = ''
    this.#report(true)
  }

  #reportText(text: string): void {
    this.#report(false, Buffer.from(text, 'latin1'), 0, text.length, true)
  }

  /** Keeps an error for `write` to throw, since one thrown through busboy would leave it half-way. */
  #guard(work: () => void): void {
    try {
      if (!this.#failure) work()
    } catch (error) {
      this.#failure ??= { error }
    }
  }
}

/** Lets `replace` see each part's headers, and say what busboy gets in their place. busboy has no event for them. */
function replaceHeaders(parser: Busboy, replace: (headers: PartHeaders) => PartHeaders): void {
  let current: Busboy['_hparser'] = null
  let isHooked = false
  Object.defineProperty(parser, '_hparser', {
    get: () => current,
    set(headerParser: Busboy['_hparser']) {
      current = headerParser
      if (headerParser === null || isHooked) return
      isHooked = true
      const original = headerParser.cb
      headerParser.cb = (headers) => original(replace(headers))
    },
  })
}

function malformed(reason: string, options?: ErrorOptions): BadRequest {
  return new BadRequest(`The multipart body is malformed. ${reason}.`, options)
}

function notFollowedByHeaders(): BadRequest {
  return malformed('A boundary is not followed by the headers of a part')
}

function headTooLarge(): RequestEntityTooLarge {
  return new RequestEntityTooLarge(
    `The headers of a part of the form are over the limit of ${MAX_HEAD_LENGTH} bytes (16 KiB) or ${MAX_HEAD_LINES} lines.`,
  )
}
