// Options that are likely slips. Other unknown ones pass, since a subclass may have its own.

const FOLDER_OPTIONS = ['staticFolder', 'staticUrlPath', 'templateFolder']
const APP_OPTIONS = [
  ...FOLDER_OPTIONS,
  'instancePath',
  'instanceRelativeConfig',
  'hostMatching',
  'staticHost',
  'subdomainMatching',
]
const BLUEPRINT_OPTIONS = [...FOLDER_OPTIONS, 'urlPrefix', 'urlDefaults', 'ownsPrefix', 'cliGroup']

/** The right option, by a name that another framework has for it. */
const APP_ALIASES = new Map([['importName', 'name']])
const BLUEPRINT_ALIASES = new Map([
  ['prefix', 'urlPrefix'],
  ['basePath', 'urlPrefix'],
  ['importName', 'root'],
  ['rootPath', 'root'],
])

/** Throws for a known misspelling among the options of `new Ampoule`. */
export function checkAppOptions(options: object): void {
  refuseSlips('An app', options, APP_OPTIONS, APP_ALIASES)
  if ('root_path' in options)
    throw new TypeError(
      "An app has no option 'root_path'. Its root is the first argument: new Ampoule(import.meta.url).",
    )
}

/** Throws for a known misspelling among the options of `new Blueprint`. */
export function checkBlueprintOptions(options: object): void {
  refuseSlips('A blueprint', options, BLUEPRINT_OPTIONS, BLUEPRINT_ALIASES)
}

function refuseSlips(
  owner: string,
  options: object,
  known: readonly string[],
  aliases: ReadonlyMap<string, string>,
): void {
  for (const given of Object.keys(options)) {
    const camelCase = given.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase())
    const right =
      aliases.get(camelCase) ?? known.find((name) => name.toLowerCase() === camelCase.toLowerCase())
    // With the right one beside it, it is a subclass's own option.
    if (right !== undefined && !(right in options))
      throw new TypeError(`${owner} has no option '${given}'. Use '${right}'.`)
  }
}
