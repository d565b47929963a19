import { checkOptions, type OptionNames } from '@ampoule/toolkit'

/** The options of `selectAutoescape`. Extensions are compared without regard to case. */
export interface SelectAutoescapeOptions {
  /** Templates whose names end in these are escaped. By default `html`, `htm`, `xml`, `xhtml` and `svg`. */
  enabledExtensions?: readonly string[] | undefined
  /** Templates whose names end in these are not. */
  disabledExtensions?: readonly string[] | undefined
  /** Whether templates made from a string are escaped. By default they are. */
  defaultForString?: boolean | undefined
  /** Whether all other templates are escaped. By default they are not. */
  default?: boolean | undefined
}

const OPTION_NAMES: OptionNames<SelectAutoescapeOptions> = {
  enabledExtensions: true,
  disabledExtensions: true,
  defaultForString: true,
  default: true,
}

/** Makes an `autoescape` function that goes by the end of a template's name. A list is the `enabledExtensions`. */
export function selectAutoescape(
  given: SelectAutoescapeOptions | readonly string[] = {},
): (name: string | undefined) => boolean {
  if (typeof given !== 'object')
    throw new TypeError("Call selectAutoescape() or selectAutoescape(['html']), and use its result.")
  const options = (Array.isArray(given) ? { enabledExtensions: given } : given) as SelectAutoescapeOptions
  checkOptions('selectAutoescape', options, OPTION_NAMES)
  const enabled = endings(options.enabledExtensions ?? ['html', 'htm', 'xml', 'xhtml', 'svg'])
  const disabled = endings(options.disabledExtensions ?? [])
  return (name) => {
    if (name === undefined) return options.defaultForString ?? true
    // Loaders of files ignore a last `/` or `/.`, which mustn't turn escaping off.
    const file = name.split('/').findLast((segment) => segment !== '' && segment !== '.') ?? ''
    const endsFile = (ending: string): boolean => file.toLowerCase().endsWith(ending)
    return enabled.some(endsFile) || (!disabled.some(endsFile) && (options.default ?? false))
  }
}

function endings(extensions: readonly string[]): string[] {
  return [extensions].flat().map((extension) => `.${extension.replace(/^\.+/, '').toLowerCase()}`)
}
