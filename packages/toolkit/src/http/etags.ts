import { lazy } from '../lazy.js'

const crypto = lazy(() => process.getBuiltinModule('node:crypto'))

/** An entity tag without its quotes. */
interface EntityTag {
  tag: string
  weak: boolean
}

/** Backslashes escape nothing in a tag, so this is not the usual quoted string. Bare tags are tolerated. */
const LISTED_TAG = /(?:[Ww]\/)?"[^"]*"|[^\s,]+/g

/** A tag for `data`, without quotes: its SHA-1 hash. */
export function generateEtag(data: string | Uint8Array): string {
  return crypto().createHash('sha1').update(data).digest('hex')
}

/** Writes a tag as it goes in a header: `"v1"`, or `W/"v1"` if it is weak. */
export function quoteEtag(tag: string, weak = false): string {
  if (/[^\x20\x21\x23-\x7e\x80-\xff]/.test(tag)) {
    throw new TypeError(
      `The ETag ${JSON.stringify(tag)} has a quote, a control character or text beyond Latin-1. Pass the bare tag, or a hash of it.`,
    )
  }
  return weak ? `W/"${tag}"` : `"${tag}"`
}

/** Reads one tag as it comes in a header. */
export function unquoteEtag(text: string): EntityTag {
  const trimmed = text.trim()
  const weak = trimmed.startsWith('W/') || trimmed.startsWith('w/')
  const tag = weak ? trimmed.slice(2) : trimmed
  const isQuoted = tag.length >= 2 && tag.startsWith('"') && tag.endsWith('"')
  return { tag: isQuoted ? tag.slice(1, -1) : tag, weak }
}

/** The tags of an `If-Match` or `If-None-Match` header. */
export class ETags implements Iterable<EntityTag> {
  /** Whether the header is `*`, which matches every tag. */
  readonly isStar: boolean
  readonly #tags: readonly EntityTag[]

  constructor(tags: Iterable<EntityTag> = [], isStar = false) {
    this.#tags = [...tags]
    this.isStar = isStar
  }

  /** Reads a header. An absent one matches nothing. */
  static parse(header: string | undefined): ETags {
    const items: string[] = header?.match(LISTED_TAG) ?? []
    return items.includes('*') ? new ETags([], true) : new ETags(items.map(unquoteEtag))
  }

  /** How many tags are listed. */
  get size(): number {
    return this.#tags.length
  }

  /** Whether the unquoted `tag` matches by strong comparison, as `If-Match` asks. */
  contains(tag: string): boolean {
    return this.isStar || this.#tags.some((listed) => listed.tag === tag && !listed.weak)
  }

  /** Whether the unquoted `tag` matches by weak comparison, as `If-None-Match` asks. */
  containsWeak(tag: string): boolean {
    return this.isStar || this.#tags.some((listed) => listed.tag === tag)
  }

  [Symbol.iterator](): Iterator<EntityTag> {
    return this.#tags.values()
  }

  /** Werkzeug's name for `toString`. */
  toHeader(): string {
    return this.toString()
  }

  toString(): string {
    return this.isStar ? '*' : this.#tags.map(({ tag, weak }) => `${weak ? 'W/' : ''}"${tag}"`).join(', ')
  }
}
