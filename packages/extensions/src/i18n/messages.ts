import { messageKey } from './catalog.js'
import { currentLocales } from './locales.js'
import { fillIn, type MessageValues } from './placeholders.js'

/** The translation of a message into the current locale, or else the message, with its placeholders still in it. */
export function translate(
  context: string,
  singular: string,
  plural = singular,
  count: number | bigint = 1,
): string {
  if (typeof count !== 'bigint' && !Number.isFinite(count)) {
    throw new TypeError(
      `The count for ${JSON.stringify(singular)} must be a number, but is ${typeof count === 'number' ? count : `of type ${typeof count}`}.`,
    )
  }
  const key = messageKey(context, String(singular))
  for (const catalog of currentLocales()?.locale.catalogs ?? []) {
    const found = catalog.find(key, Number(count))
    if (found !== undefined) return found
  }
  return String(Number(count) === 1 ? singular : plural)
}

/** Translates `message`, and fills in placeholders such as `%(name)s`. The result is text, and is not escaped. */
export function gettext(message: string, values?: MessageValues): string {
  return pgettext('', message, values)
}

/** Translates a message that depends on a number. `%(num)d` is the count. */
export function ngettext(
  singular: string,
  plural: string,
  count: number | bigint,
  values?: MessageValues,
): string {
  return npgettext('', singular, plural, count, values)
}

/** Like `gettext`, for a message that has other translations in other contexts, as "May" has. */
export function pgettext(context: string, message: string, values?: MessageValues): string {
  const text = translate(context, message)
  return values ? fillIn(text, values) : text
}

/** Like `ngettext`, with a context. */
export function npgettext(
  context: string,
  singular: string,
  plural: string,
  count: number | bigint,
  values?: MessageValues,
): string {
  return fillIn(translate(context, singular, plural, count), { num: count, ...values })
}

/** Text that is worked out each time it is used. Templates and JSON take it as a string; elsewhere, call `String()` on it. */
export class LazyString {
  readonly #text: () => string

  static {
    // String's methods then work on it, and templates count it as text. Extending String would fix its length at 0.
    Object.setPrototypeOf(LazyString.prototype, String.prototype)
  }

  constructor(text: () => string) {
    this.#text = text
  }

  get length(): number {
    return this.#text().length
  }

  toString(): string {
    return this.#text()
  }

  valueOf(): string {
    return this.#text()
  }

  toJSON(): string {
    return this.#text()
  }
}

/** Like `gettext`, but translates when the result is used. For messages that are defined when a module loads. */
export function lazyGettext(...args: Parameters<typeof gettext>): LazyString {
  return new LazyString(() => gettext(...args))
}

/** Like `ngettext`, but translates when the result is used. */
export function lazyNgettext(...args: Parameters<typeof ngettext>): LazyString {
  return new LazyString(() => ngettext(...args))
}

/** Like `pgettext`, but translates when the result is used. */
export function lazyPgettext(...args: Parameters<typeof pgettext>): LazyString {
  return new LazyString(() => pgettext(...args))
}

/** Like `npgettext`, but translates when the result is used. */
export function lazyNpgettext(...args: Parameters<typeof npgettext>): LazyString {
  return new LazyString(() => npgettext(...args))
}
