import { describe } from '../gateway/chunks.js'
import { decodePath } from '../http/url-encoding.js'

/** A path split at a prefix. Both halves are still percent-encoded, as the client sent them. */
interface PrefixMatch<T> {
  value: T
  prefix: string
  rest: string
}

/** Values by path prefix. Prefixes are compared decoded and end where a segment ends; the longest wins. */
export class PrefixTable<T> {
  readonly #values = new Map<string, T>()
  #depth = 0

  add(prefix: string, value: T): void {
    if (!prefix.startsWith('/') || /[?#]|\/\//.test(prefix)) {
      throw new TypeError(`A prefix must be a path such as '/api', not ${describe(prefix)}.`)
    }
    const trimmed = prefix.replace(/\/$/, '')
    const key = decodePath(trimmed) ?? trimmed
    if (this.#values.has(key)) throw new TypeError(`The prefix ${describe(prefix)} is given twice.`)
    this.#values.set(key, value)
    this.#depth = Math.max(this.#depth, key.split('/').length - 1)
  }

  /** The longest prefix of `path` that `accepts` doesn't turn down. */
  match(path: string, accepts?: (value: T, rest: string) => boolean): PrefixMatch<T> | undefined {
    let value = this.#values.get('')
    let matchedLength = 0
    let decoded = ''
    for (let start = 0, depth = 0; depth < this.#depth && start < path.length; depth++) {
      const slash = path.indexOf('/', start + 1)
      const end = slash === -1 ? path.length : slash
      const segment = decodePath(path.slice(start, end))
      if (segment === undefined) break
      decoded += segment
      const found = this.#values.get(decoded)
      if (found !== undefined && (accepts?.(found, path.slice(end)) ?? true)) {
        value = found
        matchedLength = end
      }
      start = end
    }
    if (value === undefined) return undefined
    return { value, prefix: path.slice(0, matchedLength), rest: path.slice(matchedLength) }
  }
}

/** Whether some server could read a `..` segment in `path`, however it treats escapes, backslashes and `;`. */
export function mayClimb(path: string): boolean {
  return /(?:^|[/\\]|%2f|%5c)(?:\.|%2e){2}(?:$|[/\\;]|%2f|%5c|%3b|%00)/i.test(path)
}
