import type { Response } from '@ampoule/toolkit'
import type { Ampoule } from '../app/ampoule.js'

/** How an app reads and writes JSON. To change it, subclass this and assign an instance to `app.json`. */
export class JSONProvider {
  /** The type of JSON responses. */
  mimetype = 'application/json'
  /** Whether objects' keys are written in sorted order. */
  sortKeys = false
  /** Whether responses leave out indentation. Unset, they do except in debug mode. */
  compact: boolean | undefined
  readonly #app: Ampoule

  constructor(app: Ampoule) {
    this.#app = app
  }

  /** `value` as JSON. What would lose its content and be written as `{}`, such as a `Map` or a promise, is an error. */
  dumps(value: unknown, options?: { indent?: number }): string {
    const text: string | undefined = JSON.stringify(
      value,
      this.sortKeys ? sortedKeys : undefined,
      options?.indent,
    )
    if (text === undefined && value !== undefined)
      throw new TypeError(`A ${typeof value} can't be written as JSON.`)
    if (text?.includes('{}')) JSON.stringify(value, refuseHollow)
    return text ?? 'null'
  }

  /** The value that `text` stands for. Request bodies are read with it. */
  loads(text: string): unknown {
    return JSON.parse(text)
  }

  /** A response with `value` as its JSON body. */
  response(value: unknown): Response {
    const app = this.#app
    const text = (this.compact ?? !app.debug) ? this.dumps(value) : this.dumps(value, { indent: 2 })
    return new app.responseClass(text, { contentType: this.mimetype })
  }
}

function sortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
}

const WRITTEN_WHOLE: readonly string[] = ['Object', 'Array', 'String', 'Number', 'Boolean', 'Uint8Array']

function refuseHollow(key: string, value: unknown): unknown {
  const where = key === '' ? '' : ` at the key ${JSON.stringify(key)}`
  if (value instanceof Map)
    throw new TypeError(`JSON can't hold the Map${where}. Convert it with Object.fromEntries(map).`)
  if (value instanceof Set) throw new TypeError(`JSON can't hold the Set${where}. Convert it with [...set].`)
  if (value instanceof Promise) throw new TypeError(`JSON can't hold the promise${where}. Await it first.`)
  const kind = Object.prototype.toString.call(value).slice(8, -1)
  if (
    typeof value === 'object' &&
    value !== null &&
    !WRITTEN_WHOLE.includes(kind) &&
    Object.keys(value).length === 0
  ) {
    throw new TypeError(
      `JSON can't hold the ${kind}${where}. Convert it to a plain object, an array or a string.`,
    )
  }
  return value
}
