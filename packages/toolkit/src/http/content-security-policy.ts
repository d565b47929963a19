import { isToken } from './options-header.js'

/** The directives that have a property. Each is declared in the class, and gets its accessor from this list. */
const PROPERTIES = [
  'baseUri',
  'childSrc',
  'connectSrc',
  'defaultSrc',
  'fontSrc',
  'formAction',
  'frameAncestors',
  'frameSrc',
  'imgSrc',
  'manifestSrc',
  'mediaSrc',
  'navigateTo',
  'objectSrc',
  'pluginTypes',
  'prefetchSrc',
  'reportTo',
  'reportUri',
  'sandbox',
  'scriptSrc',
  'scriptSrcAttr',
  'scriptSrcElem',
  'styleSrc',
  'styleSrcAttr',
  'styleSrcElem',
  'workerSrc',
] as const satisfies readonly (keyof ContentSecurityPolicy)[]

/**
 * One policy of a `Content-Security-Policy` header. A directive's value is text such as `'self' cdn.example.org`, and is
 * empty for a directive that takes none. Set a property to `undefined` to remove its directive.
 */
export class ContentSecurityPolicy implements Iterable<[string, string]> {
  declare baseUri: string | undefined
  declare childSrc: string | undefined
  declare connectSrc: string | undefined
  declare defaultSrc: string | undefined
  declare fontSrc: string | undefined
  declare formAction: string | undefined
  declare frameAncestors: string | undefined
  declare frameSrc: string | undefined
  declare imgSrc: string | undefined
  declare manifestSrc: string | undefined
  declare mediaSrc: string | undefined
  declare navigateTo: string | undefined
  declare objectSrc: string | undefined
  declare pluginTypes: string | undefined
  declare prefetchSrc: string | undefined
  declare reportTo: string | undefined
  declare reportUri: string | undefined
  declare sandbox: string | undefined
  declare scriptSrc: string | undefined
  declare scriptSrcAttr: string | undefined
  declare scriptSrcElem: string | undefined
  declare styleSrc: string | undefined
  declare styleSrcAttr: string | undefined
  declare styleSrcElem: string | undefined
  declare workerSrc: string | undefined

  readonly #directives = new Map<string, string>()
  readonly #onChange: ((header: string) => void) | undefined

  /** Takes a header, or directives by name. `onChange` gets the new header after each change. */
  constructor(
    policy: string | Readonly<Record<string, string | undefined>> = '',
    onChange?: (header: string) => void,
  ) {
    if (typeof policy === 'string') this.#parse(policy)
    else for (const [name, value] of Object.entries(policy)) this.set(name, value)
    this.#onChange = onChange
  }

  /** Whether a directive is present, by its name in the header. */
  has(name: string): boolean {
    return this.#directives.has(directiveName(name))
  }

  /** A directive's value. */
  get(name: string): string | undefined {
    return this.#directives.get(directiveName(name))
  }

  /** Sets any directive, or removes it if `value` is `undefined`. */
  set(name: string, value: string | undefined): void {
    if (!isToken(name)) {
      throw new TypeError(`${JSON.stringify(name)} cannot be a Content-Security-Policy directive.`)
    }
    const key = directiveName(name)
    if (value === undefined || value === null) this.#directives.delete(key)
    else if (typeof value === 'string' && !/[;,]/.test(value)) this.#directives.set(key, value.trim())
    else {
      throw new TypeError(
        `The value of ${key} must be text with spaces between its sources and no ";" or ",", not ${JSON.stringify(value)}.`,
      )
    }
    this.#onChange?.(this.toString())
  }

  [Symbol.iterator](): IterableIterator<[string, string]> {
    return this.#directives.entries()
  }

  /** Werkzeug's name for `toString`. */
  toHeader(): string {
    return this.toString()
  }

  toString(): string {
    return Array.from(this, ([name, value]) => `${name} ${value}`.trimEnd()).join('; ')
  }

  #parse(header: string): void {
    for (const directive of header.split(';')) {
      const [name = '', ...sources] = directive.trim().split(/[ \t]+/)
      // Browsers go by the first of two directives with the same name.
      if (name !== '' && !this.#directives.has(name.toLowerCase())) {
        this.#directives.set(name.toLowerCase(), sources.join(' '))
      }
    }
  }
}

for (const property of PROPERTIES) {
  Object.defineProperty(ContentSecurityPolicy.prototype, property, {
    configurable: true,
    get(this: ContentSecurityPolicy): string | undefined {
      return this.get(property)
    },
    set(this: ContentSecurityPolicy, value: string | undefined): void {
      this.set(property, value)
    },
  })
}

/** `script-src`, from that or from `scriptSrc` or `script_src`. */
function directiveName(name: string): string {
  return name.replace(/(?<=[a-z])(?=[A-Z])|_/g, '-').toLowerCase()
}
