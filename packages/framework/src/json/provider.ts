import { checkOptions, dumpJson, type Response } from '@ampoule/toolkit'

/** The parts of an app that its JSON provider uses. */
interface JsonApp {
  readonly debug: boolean
  readonly responseClass: typeof Response
}

const DUMPS_OPTIONS = { indent: true } as const
const STRICT = { strict: true }

/** How an app reads and writes JSON. To change it, subclass this and assign an instance to `app.json`. */
export class JSONProvider {
  /** The type of JSON responses. */
  mimetype = 'application/json'
  /** Whether objects' keys are written in sorted order. */
  sortKeys = false
  /** Whether responses leave out indentation. Unset, they do except in debug mode. */
  compact: boolean | undefined
  readonly #app: JsonApp

  constructor(app: JsonApp) {
    this.#app = app
  }

  /**
   * `value` as JSON. A bigint is written as its digits, and an object that has `toHtml()` and no data as its HTML.
   * Anything else that would lose its content and be written as `{}`, such as a `Map` or a promise, is an error.
   */
  dumps(value: unknown, options?: { indent?: number }): string {
    checkOptions('app.json.dumps', options, DUMPS_OPTIONS)
    const { sortKeys } = this
    return dumpJson(value, options || sortKeys ? { ...STRICT, indent: options?.indent, sortKeys } : STRICT)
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
