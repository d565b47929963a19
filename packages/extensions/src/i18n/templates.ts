// What templates get: translation, and Flask-Babel's filters.
import { Markup, type TemplateEnvironment, TemplateError } from 'ampoule'
import { formatMoment, formatTimedelta } from './dates.js'
import { getLocale } from './locales.js'
import { translate } from './messages.js'
import { formatCurrency, formatDecimal, formatNumber, formatPercent, formatScientific } from './numbers.js'

type Implementation = (...args: never[]) => string

/** Each filter's parameters after the value, and its code. */
const FILTERS: Record<string, [parameters: string[], Implementation]> = {
  datetimeformat: [['format', 'rebase'], formatMoment.bind(undefined, 'both')],
  dateformat: [['format', 'rebase'], formatMoment.bind(undefined, 'date')],
  timeformat: [['format', 'rebase'], formatMoment.bind(undefined, 'time')],
  timedeltaformat: [
    ['granularity', 'add_direction', 'threshold'],
    (
      span: number | Date | string | { totalMilliseconds: number },
      granularity: never,
      addDirection: boolean,
      threshold: number,
    ) => {
      // Subtracting dates in a template gives an object.
      const given =
        typeof span === 'object' && 'totalMilliseconds' in span ? span.totalMilliseconds / 1000 : span
      return formatTimedelta(given, { granularity, addDirection, threshold })
    },
  ],
  numberformat: [[], formatNumber],
  decimalformat: [['format'], formatDecimal],
  currencyformat: [['currency', 'format'], formatCurrency],
  percentformat: [['format'], formatPercent],
  scientificformat: [['format'], formatScientific],
}

/** A filter that takes its arguments by position or by keyword. It gives nothing for none, as printing none does. */
function filter(name: string, parameters: string[], run: Implementation): (...args: unknown[]) => string {
  return (value, ...args) => {
    const last = args.at(-1)
    const isKeywords =
      typeof last === 'object' && last !== null && Object.getPrototypeOf(last) === Object.prototype
    const keywords = isKeywords ? Object.entries(args.pop() as object) : []
    if (args.length > parameters.length) throw new TemplateError(`${name} was given too many arguments`)
    for (const [keyword, given] of keywords) {
      if (!parameters.includes(keyword)) throw new TemplateError(`${name} has no argument named ${keyword}`)
      args[parameters.indexOf(keyword)] = given
    }
    if (value === undefined || value === null) return ''
    // A pattern may be a translation, which is Markup where output is escaped.
    const plain = Array.from(args, (given) =>
      given instanceof Markup || given instanceof String ? String(given) : (given ?? undefined),
    )
    return Reflect.apply(run, undefined, [value, ...plain])
  }
}

/** Templates fill in every message, so a percent sign that a translator added to one without any is doubled. */
function translateForTemplate(context: string, singular: string, plural?: string, count?: number): string {
  const text = translate(context, singular, plural, count)
  if (singular.includes('%') || plural?.includes('%')) return text
  return text.replace(/%%|%(?!\()/g, '%%')
}

/** Gives an environment's templates the current locale's translations and formats. */
export function installInTemplates(environment: TemplateEnvironment): void {
  environment.installGettextCallables({
    gettext: (message) => translateForTemplate('', message),
    ngettext: (singular, plural, count) => translateForTemplate('', singular, plural, count),
    pgettext: (context, message) => translateForTemplate(context, message),
    npgettext: translateForTemplate,
  })
  // What the app has defined under one of these names stays.
  environment.globals.get_locale ??= getLocale
  for (const [name, [parameters, run]] of Object.entries(FILTERS))
    environment.filters[name] ??= filter(name, parameters, run)
}
