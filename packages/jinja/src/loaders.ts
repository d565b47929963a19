import { checkOptions, type OptionNames } from '@ampoule/toolkit'
import { TemplateError, TemplateNotFound } from './errors.js'
import type { EnvironmentView } from './runtime/passing.js'
import { isObject, isText } from './runtime/values.js'

/** A template's text, as a loader gives it. */
export interface TemplateSource {
  source: string
  /** Shown in errors. */
  filename?: string | undefined
  /** Whether the text is still current. Without it, an environment that reloads asks for the text again. */
  uptodate?: (() => boolean) | undefined
}

const SOURCE_NAMES: OptionNames<TemplateSource> = { source: true, filename: true, uptodate: true }

/** What your own loader may answer: a template, just its text, or nothing if there is none of that name. */
export type LoaderResult = TemplateSource | string | null | undefined

/** Finds templates by name. Extend it, or write any object with a `getSource`. */
export abstract class BaseLoader {
  /** The template `name`. If there is none, it throws `TemplateNotFound` or returns nothing. */
  abstract getSource(environment: EnvironmentView, name: string): LoaderResult

  /** Every name that it has, if it can tell. */
  listTemplates?(): string[]
}

/** `loader`, or an error if it is something else, such as a folder's path. */
export function expectLoader(loader: BaseLoader): BaseLoader {
  if (typeof loader?.getSource === 'function') return loader
  throw new TypeError(
    "A loader must have a getSource method. For a folder, use new FileSystemLoader('templates').",
  )
}

/** Asks `loader` for a template, and gives the error for a missing one in its place. */
export function findSource(
  loader: BaseLoader,
  environment: EnvironmentView,
  name: string,
): TemplateSource | TemplateNotFound {
  try {
    return toSource(loader.getSource(environment, name), name)
  } catch (error) {
    if (error instanceof TemplateNotFound) return error
    throw error
  }
}

function toSource(result: unknown, name: string): TemplateSource {
  if (result === undefined || result === null) throw new TemplateNotFound(name)
  if (isText(result)) return { source: String(result) }
  if (isObject(result) && typeof result.source === 'string') {
    // A loader may give a database's whole row.
    checkOptions("A loader's result", result, SOURCE_NAMES, { nearMissesOnly: true })
    return result as object as TemplateSource
  }
  // The error below reports the mistake, so a later rejection shouldn't also end the process.
  if (result instanceof Promise) result.catch(() => {})
  const repair =
    result instanceof Promise
      ? 'a promise. Loaders are synchronous: fetch the templates first'
      : 'neither a string nor { source, filename, uptodate }'
  throw new TemplateError(`For the template ${JSON.stringify(name)}, the loader gave ${repair}`)
}

/** The names that `loader` has, or an error if it can't tell. */
export function namesOf(loader: BaseLoader): string[] {
  if (loader.listTemplates) return loader.listTemplates()
  throw new TemplateError(
    `The loader (${loader.constructor?.name}) can't list its templates: give it a listTemplates method`,
  )
}

/** An object's own entry, or a map's. */
function entryOf<T>(
  mapping: Readonly<Record<string, T>> | ReadonlyMap<string, T>,
  key: string,
): T | undefined {
  if (mapping instanceof Map) return mapping.get(key)
  return Object.hasOwn(mapping, key) ? (mapping as Record<string, T>)[key] : undefined
}

function keysOf(mapping: object): string[] {
  return mapping instanceof Map ? [...mapping.keys()] : Object.keys(mapping)
}

/** Loads templates from an object or `Map` of their names and texts. */
export class DictLoader extends BaseLoader {
  readonly mapping: Readonly<Record<string, string>> | ReadonlyMap<string, string>

  constructor(mapping: Readonly<Record<string, string>> | ReadonlyMap<string, string>) {
    super()
    if (!isObject(mapping))
      throw new TypeError("DictLoader takes an object or Map, as in { 'a.html': '...' }.")
    this.mapping = mapping
  }

  getSource(_environment: EnvironmentView, name: string): TemplateSource {
    return toSource(entryOf(this.mapping, name), name)
  }

  override listTemplates(): string[] {
    return keysOf(this.mapping).sort()
  }
}

/** Loads templates by calling a function with their name, which may come from a client. */
export class FunctionLoader extends BaseLoader {
  readonly #load: (name: string) => LoaderResult

  constructor(load: (name: string) => LoaderResult) {
    super()
    if (typeof load !== 'function')
      throw new TypeError("FunctionLoader takes a function of a template's name.")
    this.#load = load
  }

  getSource(_environment: EnvironmentView, name: string): TemplateSource {
    return toSource(this.#load(name), name)
  }
}

/** Loads each template from the first of several loaders that has it. */
export class ChoiceLoader extends BaseLoader {
  readonly loaders: BaseLoader[]

  constructor(loaders: readonly BaseLoader[]) {
    super()
    if (!Array.isArray(loaders)) throw new TypeError('ChoiceLoader takes an array of loaders.')
    this.loaders = loaders.map(expectLoader)
  }

  getSource(environment: EnvironmentView, name: string): TemplateSource {
    const folders: string[] = []
    for (const loader of this.loaders) {
      const found = findSource(loader, environment, name)
      if (!(found instanceof TemplateNotFound)) return found
      folders.push(...found.folders)
    }
    throw new TemplateNotFound(name, folders)
  }

  override listTemplates(): string[] {
    return [...new Set(this.loaders.flatMap(namesOf))].sort()
  }
}

/** The options of a `PrefixLoader`. */
export interface PrefixLoaderOptions {
  /** What stands between the prefix and the rest of a name. By default `/`. */
  delimiter?: string | undefined
}

const PREFIX_OPTION_NAMES: OptionNames<PrefixLoaderOptions> = { delimiter: true }

/** Loads `mail/welcome.txt` as `welcome.txt` from the loader that is given for `mail`. */
export class PrefixLoader extends BaseLoader {
  readonly mapping: Readonly<Record<string, BaseLoader>> | ReadonlyMap<string, BaseLoader>
  readonly delimiter: string

  constructor(
    mapping: Readonly<Record<string, BaseLoader>> | ReadonlyMap<string, BaseLoader>,
    options: PrefixLoaderOptions = {},
  ) {
    super()
    if (!isObject(mapping) || !isObject(options)) {
      throw new TypeError(
        "PrefixLoader takes loaders by prefix, then options, as in ({ mail: loader }, { delimiter: ':' }).",
      )
    }
    checkOptions('PrefixLoader', options, PREFIX_OPTION_NAMES)
    for (const prefix of keysOf(mapping)) expectLoader(entryOf(mapping, prefix) as BaseLoader)
    this.mapping = mapping
    this.delimiter = (options as PrefixLoaderOptions).delimiter ?? '/'
  }

  getSource(environment: EnvironmentView, name: string): TemplateSource {
    const end = name.indexOf(this.delimiter)
    const loader = end === -1 ? undefined : entryOf(this.mapping, name.slice(0, end))
    if (!loader) throw new TemplateNotFound(name)
    const found = findSource(loader, environment, name.slice(end + this.delimiter.length))
    if (found instanceof TemplateNotFound) throw new TemplateNotFound(name, found.folders)
    return found
  }

  override listTemplates(): string[] {
    const under = (prefix: string): string[] =>
      namesOf(entryOf(this.mapping, prefix) as BaseLoader).map((name) => prefix + this.delimiter + name)
    return keysOf(this.mapping).flatMap(under).sort()
  }
}
