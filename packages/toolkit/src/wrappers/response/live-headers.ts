import type { Headers } from '../../http/headers.js'

/** Replaces a header with these lines. Empty ones are left out. */
type WriteLines = (...lines: string[]) => void

/**
 * The parsed objects, such as a `CacheControl`, through which a response's headers are edited. Each header has one at a
 * time, so that two holders of it don't undo each other's changes.
 */
export class LiveHeaders {
  readonly #headers: Headers
  /** By header name: the object, and the text that it stands for. */
  readonly #views = new Map<string, { view: unknown; text: string }>()

  constructor(headers: Headers) {
    this.#headers = headers
  }

  /** The object for the header `name`. It is made anew by `parse` if the header was changed by other means. */
  view<T>(name: string, parse: (lines: string[], write: WriteLines) => T): T {
    const lines = this.#headers.getAll(name)
    const known = this.#views.get(name)
    if (known?.text === lines.join('\n')) return known.view as T
    const write: WriteLines = (...changed) => {
      const [first, ...others] = changed.filter((line) => line !== '')
      if (first === undefined) this.#headers.delete(name)
      else this.#headers.set(name, first)
      for (const line of others) this.#headers.append(name, line)
      entry.text = this.#headers.getAll(name).join('\n')
    }
    const entry = { view: parse(lines, write), text: lines.join('\n') }
    this.#views.set(name, entry)
    return entry.view
  }
}

/** `target`, calling `onChange` after a property of it, or of an object in it, is set or deleted. */
export function observe<T extends object>(target: T, onChange: () => void): T {
  const notify = (succeeded: boolean): boolean => {
    onChange()
    return succeeded
  }
  return new Proxy(target, {
    get(_, name) {
      const value: unknown = Reflect.get(target, name)
      return typeof value === 'object' && value !== null ? observe(value, onChange) : value
    },
    set: (_, name, value) => notify(Reflect.set(target, name, value)),
    deleteProperty: (_, name) => notify(Reflect.deleteProperty(target, name)),
  })
}
