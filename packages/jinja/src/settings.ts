import { checkOptions, dumpJson } from '@ampoule/toolkit'
import { TemplateError } from './errors.js'
import { type BaseLoader, expectLoader } from './loaders.js'
import { DEFAULT_SYNTAX } from './syntax/lexer.js'

/** The options of an `Environment`, each described where the environment has it as a property. */
export type EnvironmentOptions = { [Name in keyof Settings]?: Settings[Name] | undefined }

const NO_LOADER: BaseLoader = {
  getSource(_, name): never {
    throw new TemplateError(
      `The template ${JSON.stringify(name)} can't be loaded, since the environment has no loader. Give it one, such as new FileSystemLoader('templates')`,
    )
  },
  listTemplates: () => [],
}

const DEFAULTS: { [Name in keyof Settings]: Settings[Name] } = {
  ...DEFAULT_SYNTAX,
  loader: NO_LOADER,
  autoescape: false,
  undefined: 'default',
  finalize: undefined,
  autoReload: undefined,
  cacheSize: 1000,
  dumpJson,
}

const NAMES = Object.keys(DEFAULTS) as (keyof Settings)[]
const OPTION_NAMES = Object.fromEntries(NAMES.map((name) => [name, true as const]))

/** The options of `settings` as a plain object. */
export function optionsOf(settings: Settings): EnvironmentOptions {
  return Object.fromEntries(NAMES.map((name) => [name, settings[name]]))
}

/** `value`, or an error that says what the option `name` takes. */
function checked(name: keyof Settings, value: unknown): unknown {
  const need = (isMet: boolean, wanted: string): unknown => {
    if (isMet || value === undefined) return value
    throw new TypeError(`The template option ${name} must be ${wanted}.`)
  }
  if (name === 'loader') return expectLoader(value as BaseLoader)
  if (name === 'undefined') return need(value === 'default' || value === 'strict', "'default' or 'strict'")
  if (name === 'finalize' || name === 'dumpJson') return need(typeof value === 'function', 'a function')
  if (name === 'cacheSize')
    return need(Number.isInteger(value) || value === Number.POSITIVE_INFINITY, 'a whole number')
  if (name === 'newlineSequence') {
    return need(value === '\n' || value === '\r\n' || value === '\r', "'\\n', '\\r\\n' or '\\r'")
  }
  if (/(?:String|Prefix)$/.test(name))
    return need(typeof value === 'string' && value !== '', "a string that isn't empty")
  return value
}

/** An environment's options. Each can be assigned later, and then holds for templates that were loaded before too. */
export abstract class Settings {
  /** Where templates are found by name. */
  declare loader: BaseLoader
  /** Whether output is escaped, or a function that decides by the template's name. One made from a string has none. */
  declare autoescape: boolean | ((name: string | undefined) => boolean)
  /** With `'strict'`, using an undefined value is an error, except to ask whether it is defined or give a default. */
  declare undefined: 'default' | 'strict'
  /** Is given each value that `{{ }}` is about to print, and returns what to print in its place. */
  declare finalize: ((...args: never[]) => unknown) | undefined
  /** Whether changed templates are noticed. If it is `undefined` they are, unless an app's config decides. */
  declare autoReload: boolean | undefined
  /** How many compiled templates are kept: 1,000 at first. 0 keeps none, and -1 all. */
  declare cacheSize: number
  /** What the `tojson` filter serialises with. */
  declare dumpJson: (value: unknown) => string
  /** At first `{%`. */
  declare blockStartString: string
  /** At first `%}`. */
  declare blockEndString: string
  /** At first `{{`. */
  declare variableStartString: string
  /** At first `}}`. */
  declare variableEndString: string
  /** At first `{#`. */
  declare commentStartString: string
  /** At first `#}`. */
  declare commentEndString: string
  /** A line that starts with this is a block tag. */
  declare lineStatementPrefix: string | undefined
  /** From this to the end of its line is a comment. */
  declare lineCommentPrefix: string | undefined
  /** Drops the first newline after a block tag or comment. */
  declare trimBlocks: boolean
  /** Drops the indentation before a block tag or comment. */
  declare lstripBlocks: boolean
  /** What the template's own newlines are printed as. */
  declare newlineSequence: '\n' | '\r\n' | '\r'
  /** Keeps the newline at the end of a template. */
  declare keepTrailingNewline: boolean

  readonly #values: Record<string, unknown> = { ...DEFAULTS }

  /** @internal Called when an option has been given another value. */
  protected abstract optionChanged(): void

  /** @internal Sets the options that `options` has a value for, and warns of unknown ones in the name of `owner`. */
  protected configure(owner: string, options: EnvironmentOptions): void {
    if (typeof options !== 'object' || options === null || 'getSource' in options) {
      throw new TypeError(`${owner} takes an object of options, such as { loader }.`)
    }
    checkOptions(owner, options, OPTION_NAMES)
    for (const name of NAMES) if (options[name] !== undefined) Reflect.set(this, name, options[name])
  }

  /** Makes each option a property that checks what is assigned. Comparing them all at each render would be slow. */
  static {
    for (const name of NAMES) {
      Object.defineProperty(Settings.prototype, name, {
        get(this: Settings): unknown {
          return this.#values[name]
        },
        set(this: Settings, given: unknown): void {
          const value = checked(name, given ?? DEFAULTS[name])
          if (value === this.#values[name]) return
          this.#values[name] = value
          this.optionChanged()
        },
      })
    }
  }
}
