import type { Writable } from 'node:stream'

/** A part's header lines by lower-case name, one character a byte. */
export type PartHeaders = Record<string, string[] | undefined>

/** The private parts of busboy on which we rely, and why it is pinned to 1.6.0. Only this file knows of them. */
interface Internals {
  /** Set while a part's headers are being read. */
  _hparser: { cb(headers: PartHeaders): void } | null
  /** Reports the bytes between boundaries, and whether a boundary follows them. */
  _bparser: { _cb(isBoundary: boolean, data?: Buffer, start?: number, end?: number, isSafe?: boolean): void }
  _complete: boolean
}

const CRLF = Buffer.from('\r\n')
const SPACE = 0x20
const TAB = 0x09

/** Lets `replace` see each part's headers, and say what busboy gets in their place. busboy has no event for them. */
export function hookBusboy(parser: Writable, replace: (headers: PartHeaders) => PartHeaders): void {
  const internals = parser as unknown as Internals
  const search = internals._bparser
  if (typeof search?._cb !== 'function' || internals._hparser !== null) {
    throw new Error('This version of busboy is not supported. Install busboy 1.6.')
  }

  let awaitsHeaders = false
  interceptHeaders(internals, (headers) => {
    awaitsHeaders = false
    return replace(headers)
  })

  const report = search._cb
  let followsBoundary = false
  search._cb = (isBoundary, data, start = 0, end = 0, isSafe) => {
    if (data && followsBoundary) {
      // RFC 2046 allows blanks between a boundary and its line break; busboy would skip the part.
      while (start < end && (data[start] === SPACE || data[start] === TAB)) start++
      followsBoundary = start === end
    }
    if (data && start < end && !internals._complete) report(false, data, start, end, isSafe)
    if (!isBoundary || internals._complete) return
    // An empty part may omit the blank line after its headers; busboy would take the next part for its content.
    if (internals._hparser) report(false, CRLF, 0, CRLF.length, true)
    // busboy would silently drop whatever lies between the two boundaries.
    if (awaitsHeaders) parser.emit('error', new Error('A boundary is not followed by the headers of a part'))
    awaitsHeaders = true
    followsBoundary = true
    report(true)
  }
}

function interceptHeaders(internals: Internals, replace: (headers: PartHeaders) => PartHeaders): void {
  let current: Internals['_hparser'] = null
  let isIntercepted = false
  Object.defineProperty(internals, '_hparser', {
    get: () => current,
    set(headerParser: Internals['_hparser']) {
      current = headerParser
      if (headerParser === null || isIntercepted) return
      isIntercepted = true
      const original = headerParser.cb
      headerParser.cb = (headers) => original(replace(headers))
    },
  })
}
