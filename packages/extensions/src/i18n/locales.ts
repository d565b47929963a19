// Which locale and time zone apply to the code that is running.
import {
  type AppRequest,
  currentApp,
  hasAppContext,
  hasRequestContext,
  type Response,
  request,
  unwrap,
} from 'ampoule'
import { checkOptions } from 'ampoule/toolkit'
import { type Catalog, languageTag } from './catalog.js'

/** Gives a request's locale or time zone, or nothing to leave the choice open. It may be an `async` function. */
export type Selector = (request: AppRequest) => string | null | undefined | Promise<string | null | undefined>

/** What an app's locales are made from. */
export interface LocaleSettings {
  catalogs: ReadonlyMap<string, readonly Catalog[]>
  defaultLocale: string
  defaultTimezone: string
  selectLocale: Selector | undefined
  selectTimezone: Selector | undefined
}

/** A language tag, with the catalogues to search for it, in order. */
export interface Locale {
  tag: string
  catalogs: readonly Catalog[]
}

type SelectorName = 'selectLocale' | 'selectTimezone'

/** What has been worked out for one request. */
interface Choices {
  locale?: Locale | undefined
  timezone?: string | undefined
  /** Whether the response depends on the request's locale. */
  varies: boolean
  /** What the `async` selectors gave. */
  awaited: { [Name in SelectorName]?: unknown }
  /** Whether a selector is running, which may itself translate or format. */
  selecting: boolean
}

/** The key of an app's `Locales` in `app.extensions`. */
export const EXTENSION_KEY = 'i18n.locales'

/** Names may come from clients, so a cache is emptied when it has this many. */
const CACHE_SIZE = 500

/** The value for `key` in a cache of limited size. */
export function cached<T>(cache: Map<string, T>, key: string, make: () => T): T {
  if (cache.has(key)) return cache.get(key) as T
  if (cache.size >= CACHE_SIZE) cache.clear()
  const value = make()
  cache.set(key, value)
  return value
}

/** Makes an `Intl` formatter, and warns of each option that it did not read. Which it knows depends on the runtime. */
export function createFormatter<Options extends object, Formatter>(
  type: new (locale: string, options: Options) => Formatter,
  locale: string,
  options: Options,
): Formatter {
  const read: Record<string, true> = {}
  const watched = new Proxy(options, {
    get(target, name) {
      read[String(name)] = true
      return Reflect.get(target, name)
    },
  })
  const formatter = new type(locale, watched)
  checkOptions(`Intl.${type.name}`, options, read)
  return formatter
}

const timezones = new Map<string, boolean>()

/** Whether `name` is a time zone, such as `Europe/Oslo`. */
export function isTimezone(name: unknown): name is string {
  if (typeof name !== 'string' || name.length > 100) return false
  return cached(timezones, name, () => {
    try {
      return Boolean(new Intl.DateTimeFormat('en', { timeZone: name }))
    } catch {
      return false
    }
  })
}

function isAsync(selector: Selector | undefined): boolean {
  return Object.prototype.toString.call(selector) === '[object AsyncFunction]'
}

/** `tag`, then what is left as each last part is dropped: `zh-Hant-TW`, `zh-Hant`, `zh`. */
function withParents(tag: string): string[] {
  return tag.split('-').map((_, index, parts) => parts.slice(0, parts.length - index).join('-'))
}

/** One app's locales, and each request's choice among them. */
export class Locales {
  /** The default locale, then those that have a catalogue. */
  readonly tags: readonly string[]
  readonly #settings: LocaleSettings
  readonly #default: Locale
  readonly #byName = new Map<string, Locale | undefined>()
  readonly #choices = new WeakMap<AppRequest, Choices>()
  /** Not kept with the request, since one request may write mails in several locales at once. */
  #forced: import('node:async_hooks').AsyncLocalStorage<Locale> | undefined

  constructor(settings: LocaleSettings) {
    this.#settings = settings
    this.tags = [...new Set([settings.defaultLocale, ...settings.catalogs.keys()])]
    this.#default = { tag: settings.defaultLocale, catalogs: this.#catalogsFor(settings.defaultLocale) }
  }

  /** Whether a selector must be awaited, by `refresh`, before each view. */
  get hasAsyncSelector(): boolean {
    return isAsync(this.#settings.selectLocale) || isAsync(this.#settings.selectTimezone)
  }

  /** The locale that is forced, else the request's, else the default. */
  get locale(): Locale {
    const forced = this.#forced?.getStore()
    if (forced || !hasRequestContext()) return forced ?? this.#default
    const choices = this.#currentChoices()
    choices.varies = true
    if (choices.selecting) return this.#default
    choices.locale ??=
      this.#named(this.#select('selectLocale', choices)) ??
      this.#named(request.acceptLanguages.bestMatch(this.tags)) ??
      this.#default
    return choices.locale
  }

  /** The request's time zone, else the default. */
  get timezone(): string {
    const { selectTimezone, defaultTimezone } = this.#settings
    const choices = selectTimezone && hasRequestContext() ? this.#currentChoices() : undefined
    if (!choices || choices.selecting) return defaultTimezone
    if (choices.timezone === undefined) {
      const selected = this.#select('selectTimezone', choices)
      choices.timezone = isTimezone(selected) ? selected : defaultTimezone
    }
    return choices.timezone
  }

  /** Runs `work`, and all that it starts, in the locale `name`. */
  force<T>(name: string, work: () => T): T {
    const locale = this.#named(name)
    if (!locale)
      throw new RangeError(
        `forceLocale needs a locale such as 'de' or 'pt_BR', but got ${JSON.stringify(name)}.`,
      )
    this.#forced ??= new (process.getBuiltinModule('node:async_hooks').AsyncLocalStorage)()
    return this.#forced.run(locale, work)
  }

  /** Forgets the request's choices. With an `async` selector, it gives a promise of the new ones being made. */
  refresh(): Promise<void> | undefined {
    if (!hasRequestContext()) return undefined
    const choices = this.#currentChoices()
    choices.locale = choices.timezone = undefined
    return this.hasAsyncSelector ? this.#awaitSelectors(choices) : undefined
  }

  /** Tells caches if the response depends on the request's language. */
  addVary(response: Response): void {
    // A stream of unknown length, such as a streamed template, may translate after its headers have gone.
    if (response.isStreamed && !response.headers.has('Content-Length')) void this.locale
    if (this.#choices.get(unwrap(request))?.varies) response.vary.add('Accept-Language')
  }

  async #awaitSelectors(choices: Choices): Promise<void> {
    for (const name of ['selectLocale', 'selectTimezone'] as const) {
      const selector = this.#settings[name]
      if (isAsync(selector)) choices.awaited[name] = await selector?.(unwrap(request))
    }
    choices.locale = choices.timezone = undefined
  }

  #currentChoices(): Choices {
    const key = unwrap(request)
    const choices = this.#choices.get(key) ?? { varies: false, awaited: {}, selecting: false }
    this.#choices.set(key, choices)
    return choices
  }

  #select(name: SelectorName, choices: Choices): unknown {
    const selector = this.#settings[name]
    if (!selector || isAsync(selector)) return choices.awaited[name]
    choices.selecting = true
    try {
      const selected = selector(unwrap(request))
      if (!(selected instanceof Promise)) return selected
      // The error below is reported, so a rejection that follows shouldn't also end the process.
      selected.catch(() => {})
      throw new TypeError(
        `I18n's ${name} returned a promise. Declare it as an async function, so that it is awaited before the view.`,
      )
    } finally {
      choices.selecting = false
    }
  }

  /** The locale of this name, if it has a catalogue or `Intl` knows it. The name may be anything that a client sent. */
  #named(name: unknown): Locale | undefined {
    const text = name instanceof Intl.Locale ? name.toString() : name
    if (typeof text !== 'string' || text.length > 100) return undefined
    return cached(this.#byName, text, () => {
      const tag = languageTag(text)
      if (tag === undefined) return undefined
      const catalogs = this.#catalogsFor(tag)
      if (catalogs.length > 0) return { tag, catalogs }
      if (!this.tags.includes(tag) && Intl.NumberFormat.supportedLocalesOf(tag).length === 0) return undefined
      return { tag, catalogs: this.#default.catalogs }
    })
  }

  #catalogsFor(tag: string): Catalog[] {
    const { catalogs } = this.#settings
    const inherited = withParents(tag).flatMap((parent) => catalogs.get(parent) ?? [])
    if (inherited.length > 0) return inherited
    // `pt` finds `pt-BR`, and `zh-TW` finds `zh-Hant`. The default's language needs no catalogue, and takes no other's.
    const writing = (each: string): string => {
      const { language, script } = new Intl.Locale(each).maximize()
      return `${language}-${script}`
    }
    const relative = this.tags.find((other) => writing(other) === writing(tag))
    return [...(catalogs.get(relative ?? '') ?? [])]
  }
}

/** The current app's locales, if there is an app and it has an `I18n`. */
export function currentLocales(): Locales | undefined {
  return hasAppContext() ? (currentApp.extensions[EXTENSION_KEY] as Locales | undefined) : undefined
}

/** The current locale as a language tag, such as `pt-BR`. It is `en` outside an app that has an `I18n`. */
export function getLocale(): string {
  return currentLocales()?.locale.tag ?? 'en'
}

/** The current time zone, such as `Europe/Oslo`. It is `UTC` outside an app that has an `I18n`. */
export function getTimezone(): string {
  return currentLocales()?.timezone ?? 'UTC'
}

/** Runs `work` in another locale, as for a mail to another user, and gives its result. It may be async. */
export function forceLocale<T>(locale: string, work: () => T): T {
  const locales = currentLocales()
  if (locales) return locales.force(locale, work)
  throw new Error(
    'forceLocale needs an app that has an I18n. Call it in a request, or inside app.appContext().',
  )
}

/** Has this request's locale and time zone chosen again, as after a user changed them. Await it if a selector is async. */
export function refresh(): Promise<void> | undefined {
  return currentLocales()?.refresh()
}
