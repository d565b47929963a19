import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { Ampoule } from 'ampoule'
import { checkOptions, type OptionNames, warnOnce } from 'ampoule/toolkit'
import { languageTag, loadCatalogs } from './catalog.js'
import { addExtractCommand } from './extract.js'
import { currentLocales, EXTENSION_KEY, isTimezone, Locales, type Selector } from './locales.js'
import { installInTemplates } from './templates.js'

export {
  type DateFormat,
  type DateInput,
  formatDate,
  formatDatetime,
  formatTime,
  formatTimedelta,
  type TimedeltaOptions,
} from './dates.js'
export { forceLocale, getLocale, getTimezone, refresh } from './locales.js'
export {
  gettext,
  gettext as _,
  LazyString,
  lazyGettext,
  lazyNgettext,
  lazyNpgettext,
  lazyPgettext,
  ngettext,
  npgettext,
  pgettext,
} from './messages.js'
export {
  formatCurrency,
  formatDecimal,
  formatNumber,
  formatPercent,
  formatScientific,
  type NumberFormat,
  type NumberInput,
} from './numbers.js'
export type { MessageValues } from './placeholders.js'
export { CatalogError } from './po-file.js'

/** Where an app's translations are, and how each request's locale is chosen. */
export interface I18nOptions {
  /** Holds `LOCALE/LC_MESSAGES/DOMAIN.po`. It is `translations` beside the app by default. Of several, later ones win. */
  folder?: string | URL | readonly (string | URL)[] | undefined
  /** The catalogues' name. The default is `messages`. */
  domain?: string | undefined
  /** The locale when nothing else fits, and outside a request. The default is `en`. */
  defaultLocale?: string | undefined
  /** Gives a request's locale. If it gives none, or none that is known, `Accept-Language` decides. */
  selectLocale?: Selector | undefined
  /** The time zone in which dates are shown. The default is `UTC`. */
  defaultTimezone?: string | undefined
  /** Gives a request's time zone. If it gives none, or none that is known, the default is used. */
  selectTimezone?: Selector | undefined
}

const OPTION_NAMES: OptionNames<I18nOptions> = {
  folder: true,
  domain: true,
  defaultLocale: true,
  selectLocale: true,
  defaultTimezone: true,
  selectTimezone: true,
}

const FLASK_BABEL_NAMES = {
  localeSelector: 'selectLocale',
  timezoneSelector: 'selectTimezone',
  defaultDomain: 'domain',
  defaultTranslationDirectories: 'folder',
}

/** Translates an app's messages from Babel's catalogues, and formats dates and numbers, in each request's locale. */
export class I18n {
  readonly #options: I18nOptions | undefined
  #latest: Locales | undefined

  constructor(app: Ampoule, options?: I18nOptions)
  constructor(options?: I18nOptions)
  constructor(first?: Ampoule | I18nOptions, options?: I18nOptions) {
    this.#options = first instanceof Ampoule ? options : (first ?? options)
    if (first instanceof Ampoule) this.initApp(first)
  }

  /** Reads the catalogues, and throws `CatalogError` if one is broken. `options` are laid over the constructor's. */
  initApp(app: Ampoule, options?: I18nOptions): void {
    const settings = { ...this.#options, ...options }
    checkOptions('I18n', settings, OPTION_NAMES, { aliases: FLASK_BABEL_NAMES })
    const { domain = 'messages', defaultTimezone = 'UTC', selectLocale, selectTimezone } = settings
    const defaultLocale = languageTag(String(settings.defaultLocale ?? 'en'))
    if (defaultLocale === undefined)
      throw new TypeError("I18n's defaultLocale must be a locale, such as 'en' or 'pt_BR'.")
    if (defaultTimezone !== 'UTC' && !isTimezone(defaultTimezone))
      throw new TypeError("I18n's defaultTimezone must be a time zone, such as 'Europe/Oslo'.")
    for (const [name, selector] of Object.entries({ selectLocale, selectTimezone })) {
      if (selector !== undefined && typeof selector !== 'function')
        throw new TypeError(`I18n's ${name} must be a function.`)
    }
    if (app.extensions[EXTENSION_KEY])
      throw new Error('This app has an I18n already. Give that one several folders.')

    const folders = [settings.folder ?? 'translations']
      .flat()
      .map((folder) => resolve(app.rootPath, toPath(folder)))
    // No error, since the command that starts the first catalogue needs the app to load.
    for (const folder of settings.folder === undefined ? [] : folders) {
      if (!existsSync(folder))
        warnOnce(`I18n's folder ${folder} does not exist, so nothing is translated from it.`)
    }
    const catalogs = loadCatalogs(
      folders.filter((folder) => existsSync(folder)),
      domain,
    )
    const locales = new Locales({ catalogs, defaultLocale, defaultTimezone, selectLocale, selectTimezone })

    if (locales.hasAsyncSelector) app.beforeRequest(() => locales.refresh())
    app.afterRequest((response) => {
      locales.addVary(response)
      return response
    })
    installInTemplates(app.jinjaEnv)
    addExtractCommand(app, join(folders.at(-1) ?? app.rootPath, `${domain}.pot`))
    app.extensions.i18n = this
    app.extensions[EXTENSION_KEY] = locales
    this.#latest = locales
  }

  /** The default locale, then those that have a catalogue, as language tags: the current app's, else the latest's. */
  listTranslations(): string[] {
    const locales = currentLocales() ?? this.#latest
    if (!locales) throw new Error('This I18n has no app. Call initApp(app) first.')
    return [...locales.tags]
  }
}

function toPath(folder: string | URL): string {
  return typeof folder === 'string' && !folder.startsWith('file:') ? folder : fileURLToPath(folder)
}
