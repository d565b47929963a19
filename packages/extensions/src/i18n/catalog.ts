import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { warnOnce } from 'ampoule/toolkit'
import { hasStrayPercent, isFormat, placeholderNames } from './placeholders.js'
import { type PluralForms, parsePluralForms, TWO_FORMS } from './plural-forms.js'
import { CatalogError, type Entry, readEntries } from './po-file.js'

/** What a message is known by. As in gettext's own files, the character U+0004 ends the context. */
export function messageKey(context: string, message: string): string {
  return context === '' ? message : `${context}\x04${message}`
}

/** The translations of one .po file. */
export class Catalog {
  readonly #translations = new Map<string, readonly string[]>()
  readonly #plurals: PluralForms

  /** Reads and checks the file. Throws `CatalogError`. */
  constructor(filename: string) {
    const entries = readEntries(readFileSync(filename), filename)
    if (entries.length === 0) warnOnce(`The catalogue ${filename} is empty.`)
    const header = entries.find(({ context, message }) => context === '' && message === '')
    this.#plurals = pluralFormsOf(header, filename)
    const lines = new Map<string, number>()
    for (const entry of entries) {
      const key = messageKey(entry.context, entry.message)
      const earlier = lines.get(key)
      if (earlier !== undefined)
        throw new CatalogError(`This message is already on line ${earlier}.`, filename, entry.line)
      lines.set(key, entry.line)
      if (entry === header || entry.fuzzy || entry.translations.every((text) => text === '')) continue
      const problem = problemOf(entry, this.#plurals)
      if (problem) throw new CatalogError(problem, filename, entry.line)
      this.#translations.set(key, entry.translations)
    }
  }

  /** The translation of a message, in the form for `count` if it has several, or `undefined` if there is none. */
  find(key: string, count: number): string | undefined {
    const forms = this.#translations.get(key)
    if (!forms) return undefined
    // The rules are for whole numbers. In most languages a fraction takes the form of a few, as in "1.5 days".
    const whole = Number.isInteger(count) ? Math.abs(count) : 2
    return forms[forms.length === 1 && count === 1 ? 0 : this.#plurals.select(whole)] || undefined
  }
}

function pluralFormsOf(header: Entry | undefined, filename: string): PluralForms {
  const rule = /^\s*Plural-Forms:(.*)$/im.exec(header?.translations[0] ?? '')?.[1]
  // A catalogue that was copied from a template may still have the template's blanks.
  if (!header || rule === undefined || rule.includes('nplurals=INTEGER')) return TWO_FORMS
  try {
    return parsePluralForms(rule)
  } catch (cause) {
    const line = header.lineOf('Plural-Forms')
    throw new CatalogError(`The Plural-Forms header is wrong: ${(cause as Error).message}.`, filename, line, {
      cause,
    })
  }
}

/** What would go wrong when a translated entry is used, if anything. */
function problemOf({ message, plural, translations }: Entry, plurals: PluralForms): string | undefined {
  if (plural !== undefined && translations.length !== plurals.count) {
    return `The entry has ${translations.length} plural forms, but the Plural-Forms header says ${plurals.count}.`
  }
  const originals = [message, plural ?? '']
  const names = originals.flatMap(placeholderNames)
  const isFilledIn = originals.some(isFormat)
  if (!isFilledIn && plural === undefined) return undefined
  for (const text of translations) {
    const unknown = placeholderNames(text).find(
      (name) => !names.includes(name) && !(plural !== undefined && name === 'num'),
    )
    if (unknown !== undefined)
      return `The translation has the placeholder %(${unknown}), which the message does not have.`
    if (isFilledIn && hasStrayPercent(text) && !originals.some(hasStrayPercent)) {
      return 'The translation has a % that starts no placeholder. Write %(name)s for a value, and %% for a percent sign.'
    }
  }
  return undefined
}

const SCRIPTS: Readonly<Record<string, string>> = { latin: 'Latn', cyrillic: 'Cyrl' }

/** A locale's name as a language tag: `pt_BR.UTF-8` gives `pt-BR`, and `sr@latin` gives `sr-Latn`. `undefined` if it is none. */
export function languageTag(name: string): string | undefined {
  const [, base, modifier = ''] =
    /^([a-z]{2,3}(?:[-_]\w{1,8}){0,8})(?:\.[\w-]+)?(?:@([a-z]+))?$/i.exec(name.slice(0, 100)) ?? []
  if (base === undefined) return undefined
  const [language, ...rest] = base.split(/[-_]/)
  const script = Object.hasOwn(SCRIPTS, modifier) ? SCRIPTS[modifier] : undefined
  const variant = script === undefined && modifier.length > 4 ? modifier : undefined
  try {
    return Intl.getCanonicalLocales([language, script, ...rest, variant].filter(Boolean).join('-'))[0]
  } catch {
    return undefined
  }
}

/** The catalogues at `FOLDER/LOCALE/LC_MESSAGES/DOMAIN.po`, by language tag. Those of later folders come first. */
export function loadCatalogs(folders: readonly string[], domain: string): Map<string, Catalog[]> {
  const catalogs = new Map<string, Catalog[]>()
  for (const folder of folders) {
    for (const name of readdirSync(folder).sort()) {
      const stem = join(folder, name, 'LC_MESSAGES', domain)
      if (!existsSync(`${stem}.po`)) {
        const misplaced = [`${stem}.mo`, join(folder, name, `${domain}.po`)].find((path) => existsSync(path))
        if (misplaced) throw new Error(`${misplaced} is not read. I18n needs the catalogue as ${stem}.po.`)
        continue
      }
      const tag = languageTag(name)
      if (tag === undefined)
        throw new Error(`${join(folder, name)} must be named after a locale, such as de or pt_BR.`)
      catalogs.set(tag, [new Catalog(`${stem}.po`), ...(catalogs.get(tag) ?? [])])
    }
  }
  return catalogs
}
