import { checkOptions, type OptionNames } from '@ampoule/toolkit'
import { FILTERS } from './builtins/filters.js'
import { GLOBALS } from './builtins/globals.js'
import { TESTS } from './builtins/tests.js'
import { allowsEval, compile, type Factory, PRECOMPILE_ADVICE } from './compiler/compiler.js'
import { runtimeFor } from './compiler/runtime.js'
import { addCallers, extendMessage, TemplateError, TemplateNotFound, type TemplateOrigin } from './errors.js'
import { findSource, namesOf, type TemplateSource } from './loaders.js'
import { IS_PRECOMPILING, precompiledOf, writeModule, writeTemplate } from './precompiled.js'
import type { TemplateFunction } from './runtime/calls.js'
import type { Host, TemplateCode } from './runtime/context.js'
import { expectText, isUndefined, refuseUnusable } from './runtime/values.js'
import { type EnvironmentOptions, optionsOf, Settings } from './settings.js'
import { parse } from './syntax/parser.js'
import { TokenStream } from './syntax/token-stream.js'
import { Template } from './template.js'
import {
  type ExtractedMessage,
  extractMessages,
  GETTEXT_GLOBALS,
  type GettextCallables,
  gettextGlobals,
} from './translation.js'

/** The options of `extractTranslations`. */
export interface ExtractTranslationsOptions {
  /** The template's name, for syntax errors. */
  name?: string | undefined
  /** What a comment for translators starts with. By default `NOTE:` or `Translators:`. */
  commentTags?: readonly string[] | undefined
}

/** The options of `listTemplates` and `compileTemplates`. */
export interface ListTemplatesOptions {
  /** Only names that end in one of these, such as `html`. */
  extensions?: readonly string[] | undefined
  /** Only names that this accepts. */
  filterFunc?: ((name: string) => boolean) | undefined
}

const EXTRACT_OPTION_NAMES: OptionNames<ExtractTranslationsOptions> = { name: true, commentTags: true }
const LIST_OPTION_NAMES: OptionNames<ListTemplatesOptions> = { extensions: true, filterFunc: true }

/** What a name led to. A miss is kept too, so that `ignore missing` doesn't search at each render. */
type Loaded =
  { template: Template; found: TemplateSource } | { template: undefined; folders: readonly string[] }

/** Templates, with the loader, options, filters, tests and globals that they share. */
export class Environment extends Settings {
  filters: Record<string, TemplateFunction> = { ...FILTERS }
  tests: Record<string, TemplateFunction> = { ...TESTS }
  globals: Record<string, unknown> = { ...GLOBALS, ...GETTEXT_GLOBALS }
  /** The compiled templates. After `clear()`, each is loaded again at its next use. */
  readonly cache: { clear(): void } = { clear: () => this.optionChanged() }

  readonly #byName = new Map<string, Loaded>()
  readonly #bySource = new Map<string, Template>()
  readonly #host: Host = {
    environment: this,
    resolve: (names, optional) => {
      const template = this.#select(names, optional)
      return template && Template.compiled(template)
    },
  }

  constructor(options: EnvironmentOptions = {}) {
    super()
    this.configure('Environment', options)
  }

  /** The template of this name, or the first that exists of several. Throws `TemplateNotFound`. */
  getTemplate(nameOrNames: string | Template | readonly (string | Template)[]): Template {
    try {
      return this.#select(nameOrNames, false) as Template
    } catch (error) {
      throw addCallers(error, new Error())
    }
  }

  /** The first template that exists of several. Throws `TemplateNotFound`. */
  selectTemplate(names: readonly (string | Template)[]): Template {
    return this.getTemplate(names)
  }

  /** Compiles a template from its text, which must never hold users' input. */
  fromString(source: string): Template {
    const text = expectText(source, "A template's source")
    try {
      return this.#bySource.get(text) ?? this.#remember(this.#bySource, text, this.#compile({ source: text }))
    } catch (error) {
      throw addCallers(error, new Error())
    }
  }

  /** The names that the loader has. */
  listTemplates(options: ListTemplatesOptions = {}): string[] {
    checkOptions('listTemplates', options, LIST_OPTION_NAMES)
    const endings = options.extensions?.map((extension) => `.${extension.replace(/^\./, '')}`) ?? ['']
    return namesOf(this.loader).filter(
      (name) => endings.some((ending) => name.endsWith(ending)) && (options.filterFunc?.(name) ?? true),
    )
  }

  /**
   * The text of an ES module that holds the loader's templates, for `ModuleLoader`. If any can't be compiled, it
   * throws an `AggregateError` of all the `TemplateError`s.
   */
  compileTemplates(options: ListTemplatesOptions = {}): string {
    checkOptions('compileTemplates', options, LIST_OPTION_NAMES)
    const errors: TemplateError[] = []
    const marked = Object.assign(this.overlay(), { [IS_PRECOMPILING]: true })
    const names = this.listTemplates({ extensions: options.extensions, filterFunc: options.filterFunc })
    const templates = names.flatMap((name) => {
      try {
        const found = findSource(this.loader, marked, name)
        if (found instanceof TemplateNotFound) return []
        return writeTemplate(originOf(found, name), this, this.#escapes(name))
      } catch (error) {
        const all = error instanceof AggregateError ? error.errors : [error]
        if (!(all[0] instanceof TemplateError)) throw error
        errors.push(...all)
        return []
      }
    })
    if (errors.length === 0) return writeModule(templates, this)
    const messages = errors.map(({ message }) => `\n  ${message}`).join('')
    throw new AggregateError(errors, `The templates can't be compiled:${messages}`)
  }

  /** An environment with some other options, which shares this one's filters, tests and globals. */
  overlay(options: EnvironmentOptions = {}): Environment {
    const overlay = new Environment({ ...optionsOf(this), autoReload: this.reloads() })
    overlay.configure('overlay', options)
    return Object.assign(overlay, { filters: this.filters, tests: this.tests, globals: this.globals })
  }

  /** Makes `trans` and the gettext functions translate with these functions. */
  installGettextCallables(callables: GettextCallables): void
  installGettextCallables(
    gettext: GettextCallables['gettext'],
    ngettext: GettextCallables['ngettext'],
    options?: Omit<GettextCallables, 'gettext' | 'ngettext'>,
  ): void
  installGettextCallables(
    first: GettextCallables | GettextCallables['gettext'],
    ngettext?: GettextCallables['ngettext'],
    options: Omit<GettextCallables, 'gettext' | 'ngettext'> = {},
  ): void {
    if (typeof options !== 'object') {
      throw new TypeError(
        'The third argument of installGettextCallables is an object: { pgettext, npgettext }.',
      )
    }
    const callables = typeof first === 'object' ? first : { gettext: first, ngettext, ...options }
    Object.assign(this.globals, gettextGlobals(callables))
  }

  /** The messages that a template's text asks to have translated. Its filters and tests need not exist. */
  extractTranslations(source: string, options: ExtractTranslationsOptions = {}): ExtractedMessage[] {
    checkOptions('extractTranslations', options, EXTRACT_OPTION_NAMES)
    const tokens = new TokenStream(
      originOf({ source: expectText(source, "A template's source") }, options.name),
      this,
    )
    return extractMessages(parse(tokens), tokens.comments, options.commentTags ?? ['NOTE:', 'Translators:'])
  }

  /** Whether the loader is asked about a template again at each use. A subclass can decide this for itself. */
  protected reloads(): boolean {
    return this.autoReload ?? true
  }

  /** @internal */
  protected optionChanged(): void {
    this.#byName.clear()
    this.#bySource.clear()
  }

  /** The first template that exists. None stands for no template, as does an undefined value among several names. */
  #select(nameOrNames: unknown, optional: boolean): Template | undefined {
    const isList = Array.isArray(nameOrNames)
    let misses: Map<string, readonly string[]> | undefined
    for (const given of isList ? nameOrNames : [nameOrNames]) {
      if (given instanceof Template) return given
      if (typeof given !== 'string') {
        if (given === null || (isList && isUndefined(given))) continue
        refuseUnusable(given)
      }
      const name = expectText(given, "A template's name")
      const loaded = this.#load(name)
      if (loaded.template) return loaded.template
      misses = (misses ?? new Map()).set(name, loaded.folders)
    }
    if (optional) return undefined
    const names = [...(misses?.keys() ?? [])]
    // A miss that is an error isn't remembered, so that adding the file mends it.
    for (const name of names) this.#byName.delete(name)
    const error = new TemplateNotFound(names, [...(misses?.values() ?? [])].flat())
    // Runtimes that forbid eval seldom have the folders either.
    if (error.folders.length > 0 && !allowsEval())
      extendMessage(error, `. This runtime forbids eval. ${PRECOMPILE_ADVICE}`)
    throw error
  }

  #load(name: string): Loaded {
    const cached = this.#byName.get(name)
    if (cached && (!this.reloads() || (cached.template && cached.found.uptodate?.()))) return cached
    const found = findSource(this.loader, this, name)
    if (found instanceof TemplateNotFound) {
      return this.#remember(this.#byName, name, { template: undefined, folders: found.folders })
    }
    const previous = cached?.template
    const isSame = previous?.source === found.source && previous.filename === found.filename
    return this.#remember(this.#byName, name, {
      template: isSame ? previous : this.#compile(found, name),
      found,
    })
  }

  /** Compiles a template for plain renders. For streams it is compiled at the first one. */
  #compile(found: TemplateSource, name?: string): Template {
    const origin = originOf(found, name)
    const precompiled = precompiledOf(found)
    const autoescape = this.#escapes(name) || precompiled?.autoescape === true
    // A snapshot, so that both forms of a template agree even if an option changes in between.
    const settings = { ...optionsOf(this), filters: this.filters, tests: this.tests } as Environment
    const instantiate = (isStreamed: boolean): TemplateCode => {
      const factory: Factory =
        precompiled?.[isStreamed ? 'streamed' : 'plain'] ?? compile(origin, settings, isStreamed)
      return factory(runtimeFor(settings), origin, autoescape)
    }
    const plain = instantiate(false)
    let streamed: TemplateCode | undefined
    const code = (isStreamed: boolean): TemplateCode => {
      if (!isStreamed) return plain
      streamed ??= instantiate(true)
      return streamed
    }
    return new Template(origin, { name, host: this.#host, code })
  }

  #escapes(name: string | undefined): boolean {
    return Boolean(typeof this.autoescape === 'function' ? this.autoescape(name) : this.autoescape)
  }

  /** Names and sources may come from clients, so a full cache forgets its oldest entry. */
  #remember<T>(cache: Map<string, T>, key: string, value: T): T {
    cache.set(key, value)
    if (this.cacheSize >= 0 && cache.size > this.cacheSize) cache.delete(cache.keys().next().value as string)
    return value
  }
}

function originOf({ source, filename }: TemplateSource, name = '<string>'): TemplateOrigin {
  return { name, filename, source }
}
