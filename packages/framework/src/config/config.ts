import { channel } from 'node:diagnostics_channel'
import { statSync } from 'node:fs'
import { resolve } from 'node:path'
import { checkOptions, type OptionNames } from '@ampoule/toolkit'
import { type ConfigLoader, isDataFile, readDataFile } from './data-file.js'
import { type EnvLoader, readPrefixedEnv } from './environment.js'
import { brokenFile, ConfigError } from './errors.js'
import { type ConfigValues, DEFAULTS, isConfigKey, REFUSED_KEYS } from './keys.js'
import { readModule } from './module-file.js'
import { checkValue, refusedKey, toFilePath } from './values.js'

/** The diagnostics channel that names each config file that is looked for, so that the reloader can watch it. */
export const CONFIG_FILE_CHANNEL = 'ampoule:config-file'

/** Settings to load: any upper-case keys, with the right types for those that are known. */
export type ConfigInit = KnownValues | (KnownValues & Record<string, unknown>)

/** The known keys alone. `ConfigInit` lists it separately to accept a value typed by an interface, which has no index signature. */
type KnownValues = {
  [Key in keyof ConfigValues]?: ConfigValues[Key] | (Key extends 'SPOOL_FOLDER' ? URL : never) | undefined
}

/** How a config file is loaded. */
export interface ConfigFileOptions {
  /** Turns the file's text into keys and values. JSON and TOML files need none. */
  load?: ConfigLoader | undefined
  /** Return `false` if the file doesn't exist. A broken one is still an error. */
  silent?: boolean | undefined
}

const FILE_OPTIONS: OptionNames<ConfigFileOptions> = { load: true, silent: true }

/** The built-in keys and those in `ConfigValues` have types. Any other upper-case key is `unknown`. */
export interface Config extends ConfigValues {
  [key: Uppercase<string>]: unknown
}

/** An app's settings, as upper-case properties. A loader that throws has changed none of them. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the constructor sets every built-in key
export class Config {
  readonly #rootPath: string

  static {
    for (const key of REFUSED_KEYS.keys()) {
      const set = (): never => {
        throw refusedKey(key)
      }
      Object.defineProperty(Config.prototype, key, { set })
    }
  }

  constructor(rootPath: string | URL, defaults?: ConfigInit) {
    this.#rootPath = toFilePath(rootPath)
    const DEBUG = checkValue('DEBUG', process.env.AMPOULE_DEBUG, 'the environment variable AMPOULE_DEBUG')
    this.#assign({ ...DEFAULTS, DEBUG })
    if (defaults) this.update(defaults)
  }

  /** The folder in which relative file names are looked up. */
  get rootPath(): string {
    return this.#rootPath
  }

  /** The value of `key`, or `fallback` if it is unset. */
  get<Key extends keyof ConfigValues>(key: Key): ConfigValues[Key]
  get<Key extends keyof ConfigValues, T>(key: Key, fallback: T): NonNullable<ConfigValues[Key]> | T
  get<T>(key: string, fallback: T): T
  get(key: string): unknown
  get(key: string, fallback?: unknown): unknown {
    const value: unknown = Object.hasOwn(this, key) ? Reflect.get(this, key) : undefined
    return fallback === undefined ? value : (value ?? fallback)
  }

  /** Sets `key` unless it has a value, and returns its value: how an extension gives its defaults. */
  setDefault<T>(key: string, value: T): T {
    if (this.get(key) === undefined) this.update({ [key]: value })
    return this.get(key) as T
  }

  /** Sets several keys. One that is not in upper case is an error. */
  update(values: ConfigInit | Iterable<readonly [string, unknown]>): void {
    const entries = entriesOf(values)
    const [key] = entries.find(([name]) => !isConfigKey(name)) ?? []
    if (key !== undefined) throw new ConfigError(`Config keys are in upper case, and "${key}" is not.`)
    this.#load(entries)
  }

  /** Loads the upper-case keys of an object or a `Map`, and ignores the rest. */
  fromMapping(values?: ConfigInit | Iterable<readonly [string, unknown]> | null): boolean {
    return this.#load(entriesOf(values ?? {}))
  }

  /** Loads the upper-case properties of an object, a class or an imported module, inherited ones included. */
  fromObject(source: object): void {
    if (Object(source) !== source || source instanceof Promise) {
      throw new ConfigError(
        'fromObject takes an object, a class or an awaited import. For a path, use fromModule.',
      )
    }
    this.#load(propertiesOf(source))
  }

  /** Loads the upper-case keys of a JSON or TOML file, or of any text file that `load` can read. */
  fromFile(path: string | URL, options: ConfigFileOptions | ConfigLoader = {}): boolean {
    if (typeof options !== 'function') checkOptions('config.fromFile', options, FILE_OPTIONS)
    const { load, silent } = typeof options === 'function' ? { load: options, silent: false } : options
    const file = this.#find(path, silent)
    if (file === undefined) return false
    const entries = entriesOf(readDataFile(file, load))
    requireUpperCaseKey(
      file,
      entries.map(([key]) => key),
    )
    return this.#load(entries, file)
  }

  /** Runs an ES or CommonJS module and loads its upper-case exports, and those of its default export. */
  fromModule(path: string | URL, options: Pick<ConfigFileOptions, 'silent'> = {}): boolean {
    checkOptions('config.fromModule', options, { silent: true })
    const file = this.#find(path, options.silent)
    if (file === undefined) return false
    const exports = readModule(file)
    const entries = propertiesOf(exports)
    if (entries.length === 0) requireUpperCaseKey(file, exportedNames(exports))
    return this.#load(entries, file)
  }

  /** Loads the JSON file, TOML file or module that an environment variable names. `silent` lets it be unset. */
  fromEnvvar(variable: string, options: ConfigFileOptions = {}): boolean {
    checkOptions('config.fromEnvvar', options, FILE_OPTIONS)
    const { load, silent } = options
    const path = process.env[variable]
    if (path)
      return load || isDataFile(path)
        ? this.fromFile(path, { load, silent })
        : this.fromModule(path, { silent })
    if (silent) return false
    throw new ConfigError(
      `The environment variable ${variable} is not set. Set it to the path of a config file.`,
    )
  }

  /** Loads the environment variables named `prefix_KEY`, as JSON where they are that. `KEY__name` sets a nested key. */
  fromPrefixedEnv(prefix = 'AMPOULE', options: { loads?: EnvLoader } = {}): boolean {
    checkOptions('config.fromPrefixedEnv', options, { loads: true })
    this.#assign(readPrefixedEnv(prefix, this, options.loads))
    return true
  }

  /** The keys that start with `namespace`: by default without it, and in lower case. */
  getNamespace(
    namespace: string,
    options: { lowercase?: boolean; trimNamespace?: boolean } = {},
  ): Record<string, unknown> {
    checkOptions('config.getNamespace', options, { lowercase: true, trimNamespace: true })
    const { lowercase = true, trimNamespace = true } = options
    const rename = (key: string): string => {
      const name = trimNamespace ? key.slice(namespace.length) : key
      return lowercase ? name.toLowerCase() : name
    }
    const entries = Object.entries(this).filter(([key]) => key.startsWith(namespace))
    return Object.fromEntries(entries.map(([key, value]) => [rename(key), value]))
  }

  #load(entries: (readonly [string, unknown])[], source?: string): true {
    const checked = entries
      .filter(([key]) => isConfigKey(key))
      .map(([key, value]) => [key, checkValue(key, value, source)])
    this.#assign(Object.fromEntries(checked))
    return true
  }

  /** `Object.assign` with this many keys makes V8 keep them in a hash table, and they are read on every request. */
  #assign(values: object): void {
    Object.defineProperties(this, Object.getOwnPropertyDescriptors(values))
  }

  #find(path: string | URL, silent: boolean | undefined): string | undefined {
    const file = resolve(this.#rootPath, toFilePath(path))
    const watchers = channel(CONFIG_FILE_CHANNEL)
    // workerd refuses `publish` while a worker loads, even with no subscriber. At older dates this is a method.
    if (watchers.hasSubscribers === true) watchers.publish(file)
    let cause: NodeJS.ErrnoException | undefined
    try {
      if (!statSync(file).isDirectory()) return file
    } catch (error) {
      cause = error as NodeJS.ErrnoException
      if (cause.code !== 'ENOENT' && cause.code !== 'ENOTDIR')
        throw brokenFile(file, cause.message, undefined, cause)
    }
    if (silent) return undefined
    throw brokenFile(file, cause ? 'there is no such file.' : 'it is a folder.', undefined, cause)
  }
}

/** Throws if a file has keys but none in upper case: it was meant to set something, and would set nothing. */
function requireUpperCaseKey(file: string, keys: string[]): void {
  const [first] = keys
  if (first === undefined || keys.some(isConfigKey)) return
  throw brokenFile(
    file,
    `only upper-case keys, such as SECRET_KEY, are loaded, and it has none. Its first is "${first}".`,
  )
}

function exportedNames(exports: object): string[] {
  const names = [...Object.keys(exports), ...Object.keys(Object(Reflect.get(exports, 'default')))]
  return names.filter((name) => name !== 'default' && name !== '__esModule')
}

function entriesOf(values: object): (readonly [string, unknown])[] {
  return Symbol.iterator in values ? [...(values as Iterable<[string, unknown]>)] : Object.entries(values)
}

/** Upper-case properties, getters and inherited ones too. A module's named exports come after its default one's. */
function propertiesOf(source: object): (readonly [string, unknown])[] {
  if (source instanceof Map) return [...source]
  const keys = new Set<string>()
  for (let owner = source; owner !== null; owner = Object.getPrototypeOf(owner)) {
    for (const key of Object.getOwnPropertyNames(owner)) if (isConfigKey(key)) keys.add(key)
  }
  const isModule = Reflect.get(source, Symbol.toStringTag) === 'Module' || '__esModule' in source
  const main: unknown = isModule ? Reflect.get(source, 'default') : undefined
  const own = [...keys]
    .filter((key) => !(source instanceof Config && REFUSED_KEYS.has(key)))
    .map((key) => [key, Reflect.get(source, key)] as const)
  return Object(main) === main && main !== source ? [...propertiesOf(main as object), ...own] : own
}
