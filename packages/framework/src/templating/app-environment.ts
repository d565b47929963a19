import {
  BaseLoader,
  Environment,
  type EnvironmentView,
  FileSystemLoader,
  selectAutoescape,
  TemplateError,
  type TemplateSource,
} from '@ampoule/jinja'
import { BuildError, Markup } from '@ampoule/toolkit'
import type { AppContext } from '../context/contexts.js'
import { getFlashedMessages } from '../context/flash.js'
import { currentContext } from '../context/storage.js'
import { adaptToFlask } from './request-members.js'

/** The type of `app.jinjaEnv`: an `Environment`. */
export type TemplateEnvironment = Environment

type Keywords = Record<string, unknown>

/** What templates need of their app. Each is read when it is needed, since set-up may change it. */
interface TemplateApp {
  readonly config: { readonly TEMPLATES_AUTO_RELOAD?: boolean | null | undefined }
  readonly debug: boolean
  readonly json: { dumps(value: unknown): string }
  readonly logger: { warn(fields: object, message: string): void }
  readonly urlMap: { isEndpointExpecting(endpoint: string, name: string): boolean }
  templateFolders(): string[]
  urlFor(endpoint: string, values: Keywords, options: UrlOptions): string
}

interface UrlOptions {
  external: boolean | undefined
  anchor: string | undefined
  scheme: string | undefined
  method: string | undefined
  allowEmpty?: boolean
}

/** Searches the app's folder, then those of its blueprints, including any that are registered later. */
class AppLoader extends BaseLoader {
  readonly #app: TemplateApp

  constructor(app: TemplateApp) {
    super()
    this.#app = app
  }

  getSource(environment: EnvironmentView, name: string): TemplateSource {
    return new FileSystemLoader(this.#app.templateFolders()).getSource(environment, name)
  }

  override listTemplates(): string[] {
    return new FileSystemLoader(this.#app.templateFolders()).listTemplates()
  }
}

class AppEnvironment extends Environment {
  readonly #app: TemplateApp

  constructor(app: TemplateApp) {
    super({
      loader: new AppLoader(app),
      autoescape: selectAutoescape(),
      dumpJson: (value) => app.json.dumps(value),
    })
    this.#app = app
  }

  protected override reloads(): boolean {
    return this.autoReload ?? this.#app.config.TEMPLATES_AUTO_RELOAD ?? this.#app.debug
  }
}

/** Makes an app's environment, in which every template has Flask's globals. */
export function createTemplateEnvironment(app: TemplateApp): Environment {
  adaptToFlask()
  const environment = new AppEnvironment(app)
  const { globals } = environment
  defineOnDemand(globals, 'config', () => app.config)
  defineContextNames(globals, currentContext)
  globals.url_for = (...args: unknown[]) => buildUrl(app, bindArguments('url_for', ['endpoint'], args))
  globals.get_flashed_messages = (...args: unknown[]) =>
    flashedMessages(bindArguments('get_flashed_messages', ['with_categories', 'category_filter'], args))
  return environment
}

/** Gives `target` the `g`, `request` and `session` of a context. The session is opened only if it is read. */
export function defineContextNames(target: Keywords, getContext: () => AppContext | undefined): void {
  defineOnDemand(target, 'g', () => getContext()?.g)
  defineOnDemand(target, 'request', () => getContext()?.request)
  defineOnDemand(target, 'session', () => getContext()?.session)
}

/** Defines a property that is worked out each time it is read, until something is assigned over it. */
function defineOnDemand(target: Keywords, name: string, get: () => unknown): void {
  const set = (value: unknown): void => {
    Object.defineProperty(target, name, { value, writable: true })
  }
  Object.defineProperty(target, name, { get, set, enumerable: true, configurable: true })
}

/** All of a call's arguments by name. Templates pass keyword arguments as a last plain object. */
function bindArguments(callee: string, parameters: readonly string[], args: unknown[]): Keywords {
  const last = args.at(-1)
  const hasKeywords =
    typeof last === 'object' && last !== null && Object.getPrototypeOf(last) === Object.prototype
  const bound: Keywords = hasKeywords ? { ...(args.pop() as Keywords) } : {}
  for (const [index, value] of args.entries()) {
    const name = parameters[index]
    if (name === undefined) throw new TemplateError(`${callee} was given too many arguments`)
    if (Object.hasOwn(bound, name)) throw new TemplateError(`${callee} was given ${name} twice`)
    bound[name] = value
  }
  return bound
}

function buildUrl(app: TemplateApp, keywords: Keywords): string {
  const { endpoint, _external, _anchor, _scheme, _method, ...values } = keywords
  if (!isText(endpoint)) throw new TemplateError("url_for's endpoint must be a string, such as 'index'")
  for (const [name, value] of Object.entries(values)) if (isText(value)) values[name] = String(value)
  return buildLink(app, String(endpoint), values, {
    external: _external === undefined || _external === null ? undefined : Boolean(_external),
    anchor: _anchor?.toString(),
    scheme: _scheme?.toString(),
    method: _method?.toString(),
  })
}

/** `urlFor`, but an empty value gives a dead link, so that one such row of a list doesn't cost the whole page. */
function buildLink(app: TemplateApp, name: string, values: Keywords, options: UrlOptions): string {
  try {
    return app.urlFor(name, values, options)
  } catch (error) {
    if (!(error instanceof BuildError && hasUnlinkableValue(app, error))) throw error
    warnOfDeadLink(app, error)
  }
  try {
    return app.urlFor(name, values, { ...options, allowEmpty: true })
  } catch (error) {
    // The URL would start with two slashes or have a dot segment, and a browser would go somewhere else.
    if (error instanceof BuildError) return '#'
    throw error
  }
}

/** Whether a variable of the route has a text that data may well hold, but that no segment of a URL can. */
function hasUnlinkableValue(
  { urlMap }: TemplateApp,
  { valueRefused, endpoint, values }: BuildError,
): boolean {
  const isUnlinkable = ([name, value]: [string, unknown]): boolean =>
    (value === '' || value === '.' || value === '..') && urlMap.isEndpointExpecting(endpoint, name)
  return valueRefused && Object.entries(values).some(isUnlinkable)
}

/** For each app, the endpoints whose dead links have been logged. */
const deadLinks = new WeakMap<object, Set<string>>()

function warnOfDeadLink(app: TemplateApp, error: BuildError): void {
  const logged = deadLinks.get(app) ?? new Set()
  if (logged.has(error.endpoint)) return
  deadLinks.set(app, logged.add(error.endpoint))
  app.logger.warn({ endpoint: error.endpoint }, `url_for gave a dead link. ${error.message}`)
}

function flashedMessages({ with_categories, category_filter, ...others }: Keywords): unknown {
  const [unknown] = Object.keys(others)
  if (unknown !== undefined) throw new TemplateError(`get_flashed_messages has no argument named ${unknown}`)
  const categories = isText(category_filter) ? [category_filter] : (category_filter ?? [])
  const categoryFilter = Array.from(categories as Iterable<unknown>, String)
  return getFlashedMessages({ withCategories: Boolean(with_categories), categoryFilter })
}

function isText(value: unknown): boolean {
  return typeof value === 'string' || value instanceof Markup || value instanceof String
}
