import { FILTERS } from './builtins/filters.js'
import { GLOBALS } from './builtins/globals.js'
import { TESTS } from './builtins/tests.js'
import { compile } from './compiler/compiler.js'
import { TemplateNotFound, type TemplateOrigin } from './errors.js'
import { readTemplate } from './loader.js'
import type { TemplateFunction } from './runtime/calls.js'
import type { Library } from './runtime/context.js'
import { expectText } from './runtime/values.js'
import { DEFAULT_SYNTAX } from './syntax/lexer.js'
import { Template } from './template.js'

/** What an environment asks of its app. Each is called when it is needed, since set-up may change the answer. */
interface TemplateHost {
  /** The folders to search, in order. */
  folders?(): readonly string[]
  /** Whether a template's file is read again at each use. */
  reloads?(): boolean
  /** What the `tojson` filter serialises with. */
  dumpJson?(value: unknown): string
}

/** Names and sources may come from clients, so a cache forgets its oldest entry past this many. */
const CACHE_SIZE = 1000

/** An app's templates with their filters, tests, globals and options: `app.jinjaEnv`. */
export class TemplateEnvironment {
  filters: Record<string, TemplateFunction> = { ...FILTERS }
  tests: Record<string, TemplateFunction> = { ...TESTS }
  globals: Record<string, unknown> = { ...GLOBALS }
  /** Drops the first newline after a block tag or comment. */
  trimBlocks = false
  /** Drops the indentation before a block tag or comment. */
  lstripBlocks = false
  /** Keeps the newline at the end of a template. */
  keepTrailingNewline = false
  /** Whether output is escaped, by the template's name. One made from a string has none. */
  autoescape: boolean | ((name: string | undefined) => boolean) = isMarkupFile
  /** Whether changed files are noticed. If it is `undefined`, the app's config decides. */
  autoReload: boolean | undefined

  readonly #host: TemplateHost
  readonly #library: Library
  /** `null` is a name that was looked for in vain. */
  readonly #byName = new Map<string, Template | null>()
  readonly #bySource = new Map<string, Template>()
  #compiledWith: unknown[] = []

  constructor(host: TemplateHost = {}) {
    this.#host = host
    this.#library = {
      global: (name) => (Object.hasOwn(this.globals, name) ? this.globals[name] : undefined),
      resolve: (names, optional) => {
        const template = optional ? this.#findFirst(listOf(names)) : this.#require(listOf(names))
        return template && Template.compiled(template)
      },
    }
  }

  /** The template of this name, or the first that exists of several. Throws `TemplateNotFound`. */
  getTemplate(nameOrNames: string | Template | readonly (string | Template)[]): Template {
    return this.#require(listOf(nameOrNames))
  }

  /** Compiles a template from its text, which must never hold users' input. */
  fromString(source: string): Template {
    this.#forgetIfOptionsChanged()
    const text = expectText(source, "A template's source")
    const origin = { name: '<string>', filename: undefined, source: text }
    return this.#bySource.get(text) ?? remember(this.#bySource, text, this.#compile(origin, undefined))
  }

  /** @internal */
  dumpJson(value: unknown): string {
    return this.#host.dumpJson ? this.#host.dumpJson(value) : JSON.stringify(value)
  }

  #require(names: readonly unknown[]): Template {
    const found = this.#findFirst(names)
    if (found) return found
    const tried = names.filter((name) => name !== undefined).map(String)
    // A miss that is an error isn't remembered, so that adding the file mends it.
    for (const name of tried) this.#byName.delete(name)
    throw new TemplateNotFound(tried, this.#host.folders?.())
  }

  #findFirst(names: readonly unknown[]): Template | undefined {
    this.#forgetIfOptionsChanged()
    for (const name of names) {
      if (name === undefined && names.length > 1) continue
      const template = name instanceof Template ? name : this.#find(expectText(name, "A template's name"))
      if (template) return template
    }
    return undefined
  }

  #find(name: string): Template | null {
    const cached = this.#byName.get(name)
    if (cached !== undefined && !(this.autoReload ?? this.#host.reloads?.())) return cached
    const origin = readTemplate(this.#host.folders?.() ?? [], name)
    if (cached && cached.source === origin?.source && cached.filename === origin.filename) return cached
    return remember(this.#byName, name, origin ? this.#compile(origin, name) : null)
  }

  #compile(origin: TemplateOrigin, name: string | undefined): Template {
    const autoescape = typeof this.autoescape === 'function' ? this.autoescape(name) : this.autoescape
    return new Template(
      origin,
      compile(origin, this, { ...DEFAULT_SYNTAX, ...this }, Boolean(autoescape)),
      this.#library,
    )
  }

  #forgetIfOptionsChanged(): void {
    const options = [this.trimBlocks, this.lstripBlocks, this.keepTrailingNewline, this.autoescape]
    if (options.every((option, index) => option === this.#compiledWith[index])) return
    this.#compiledWith = options
    this.#byName.clear()
    this.#bySource.clear()
  }
}

function isMarkupFile(name: string | undefined): boolean {
  // The loader ignores a last `/` or `/.`, which mustn't turn escaping off.
  const file = name?.split('/').findLast((segment) => segment !== '' && segment !== '.')
  return file === undefined || /\.(?:html?|xhtml|xml|svg)$/i.test(file)
}

function listOf(names: unknown): readonly unknown[] {
  return Array.isArray(names) ? names : [names]
}

function remember<T>(cache: Map<string, T>, key: string, value: T): T {
  if (cache.size >= CACHE_SIZE) cache.delete(cache.keys().next().value as string)
  cache.set(key, value)
  return value
}
