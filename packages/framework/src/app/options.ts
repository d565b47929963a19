// The options of apps and blueprints, and the checks that keep one from being ignored in silence.
import { checkOptions, type OptionNames, warnOnce } from '@ampoule/toolkit'
import type { Guard } from '../hooks/guards.js'

/** Where an app's or a blueprint's files are. Folders are file URLs or relative to its root, and `null` means none. */
export interface FolderOptions {
  /** Default `static`. */
  staticFolder?: string | URL | null
  /** The URL under which that folder is served. By default, the folder's own name. */
  staticUrlPath?: string
  /** Default `templates`. */
  templateFolder?: string | URL | null
}

/** The options of an app. */
export interface AmpouleOptions extends FolderOptions {
  /** By default, the name of the app's file. */
  name?: string
  /** The absolute folder for files that belong to one deployment. By default `instance/` beside the app's file. */
  instancePath?: string | URL
  /** Whether config files are looked up in the instance folder, and not in the root. */
  instanceRelativeConfig?: boolean
  /** Whether rules are matched by their `host`. The static route then needs `staticHost`. */
  hostMatching?: boolean
  staticHost?: string
  /** Whether the part of the host before `SERVER_NAME` is matched. By default it is, once a rule has a subdomain. */
  subdomainMatching?: boolean
}

/** The options of a blueprint. Registering it may override the first five. */
export interface BlueprintOptions<
  Prefix extends string = string,
  Subdomain extends string = string,
  Guards extends readonly Guard[] = readonly Guard[],
> extends FolderOptions {
  /** Goes before each of its rules. It may have variables. */
  urlPrefix?: Prefix
  /** The subdomain of its rules. It may have variables. */
  subdomain?: Subdomain
  /** Values that each of its views gets. */
  urlDefaults?: Record<string, unknown>
  /** Whether its error handlers take the routing 404s and 405s under its prefix. */
  ownsPrefix?: boolean
  /** The name that its commands go under, by default its own. With `null` they go directly under `ampoule`. */
  cliGroup?: string | null
  /** Run before everything that it serves: its routes, its WebSockets, its static files and the blueprints inside it. */
  guards?: Guards
  /** `import.meta.url`, to give it the templates and static files beside its module. */
  root?: string | URL
}

type Overrides = Pick<BlueprintOptions, 'urlPrefix' | 'subdomain' | 'urlDefaults' | 'ownsPrefix' | 'cliGroup'>

/** How a blueprint is registered. Other keys are yours, for `record` callbacks to read. */
export interface RegistrationOptions extends Overrides {
  /** In the place of the blueprint's own name, so that it can be registered twice. */
  name?: string
  /** More guards for this registration. They run before the blueprint's own. */
  guards?: readonly Guard[]
  [key: string]: unknown
}

const FOLDER_OPTIONS: OptionNames<FolderOptions> = {
  staticFolder: true,
  staticUrlPath: true,
  templateFolder: true,
}
const OVERRIDES: OptionNames<Overrides> = {
  urlPrefix: true,
  subdomain: true,
  urlDefaults: true,
  ownsPrefix: true,
  cliGroup: true,
}
const APP_OPTIONS: OptionNames<AmpouleOptions> = {
  ...FOLDER_OPTIONS,
  name: true,
  instancePath: true,
  instanceRelativeConfig: true,
  hostMatching: true,
  staticHost: true,
  subdomainMatching: true,
}
const BLUEPRINT_OPTIONS: OptionNames<BlueprintOptions> = {
  ...FOLDER_OPTIONS,
  ...OVERRIDES,
  guards: true,
  root: true,
}
const REGISTRATION_OPTIONS = { ...OVERRIDES, name: true, guards: true } as const

/** The right option, by a name that another framework has for it. */
const PREFIX_ALIASES = { prefix: 'urlPrefix', basePath: 'urlPrefix' }
const BLUEPRINT_ALIASES = { ...PREFIX_ALIASES, importName: 'root', rootPath: 'root' }

/** Checks the options of `new Ampoule`. A subclass may have options of its own, so only near misses are named there. */
export function checkAppOptions(options: object, isSubclass: boolean): void {
  refuseForeignNames('An app', options, APP_OPTIONS, { importName: 'name' })
  if ('root_path' in options)
    throw new TypeError(
      "An app has no option 'root_path'. Its root is the first argument: new Ampoule(import.meta.url).",
    )
  checkOptions('An app', options, APP_OPTIONS, { nearMissesOnly: isSubclass })
}

/** Checks the options of `new Blueprint`, in the same way. */
export function checkBlueprintOptions(options: object, isSubclass: boolean): void {
  refuseForeignNames('A blueprint', options, BLUEPRINT_OPTIONS, BLUEPRINT_ALIASES)
  checkOptions('A blueprint', options, BLUEPRINT_OPTIONS, { nearMissesOnly: isSubclass })
}

/** Warns of near misses among the options of `registerBlueprint`. */
export function checkRegistrationOptions(options: object): void {
  checkOptions('registerBlueprint', options, REGISTRATION_OPTIONS, {
    nearMissesOnly: true,
    aliases: PREFIX_ALIASES,
  })
}

/** Options whose other spellings, such as `Name`, only earn a warning. */
const NEVER_REFUSED: readonly string[] = ['name', 'root', 'subdomain', 'guards']

/** Throws for an option that is spelled as in Flask or in another framework. */
function refuseForeignNames(
  owner: string,
  options: object,
  known: Record<string, true>,
  aliases: Record<string, string>,
): void {
  const names = Object.keys(known).filter((name) => !NEVER_REFUSED.includes(name))
  for (const given of Object.keys(options)) {
    const spelled = toCamelCase(given)
    const right = Object.hasOwn(aliases, spelled)
      ? aliases[spelled]
      : names.find((name) => name.toLowerCase() === spelled.toLowerCase())
    // With the right one beside it, it is a subclass's own option.
    if (right !== undefined && !(right in options))
      throw new TypeError(`${owner} has no option '${given}'. Use '${right}'.`)
  }
}

function toCamelCase(name: string): string {
  return name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase())
}

const IN_CONFIG = 'Set it in app.config.'
const IN_ENVIRONMENT = 'Override createJinjaEnvironment().'
const IN_STEPS = 'Override the steps, such as preprocessRequest, dispatchRequest and processResponse.'

/** Members that a Flask subclass may set or override and that no app here reads, with what to do instead. */
const FLASK_MEMBERS: Readonly<Record<string, string>> = {
  defaultConfig: IN_CONFIG,
  permanentSessionLifetime: IN_CONFIG,
  jinjaOptions: IN_ENVIRONMENT,
  jinjaEnvironment: IN_ENVIRONMENT,
  createGlobalJinjaLoader: IN_ENVIRONMENT,
  selectJinjaAutoescape: IN_ENVIRONMENT,
  fullDispatchRequest: IN_STEPS,
  finalizeRequest: IN_STEPS,
  doTeardownAppcontext: 'Name it doTeardownAppContext.',
  handleHTTPException: 'Name it handleHttpException.',
  trapHttpException: 'Override handleUserException(error).',
  handleUrlBuildError: 'Push a function onto app.urlBuildErrorHandlers.',
  injectUrlDefaults: 'Use app.urlDefaults(hook).',
  makeConfig: 'Set static configClass.',
  makeAborter: 'Set static aborterClass.',
  urlRuleClass: 'Override addUrlRule.',
  testClientClass: 'Override testClient().',
  testCliRunnerClass: 'Override testCliRunner().',
  appCtxGlobalsClass: 'Fill g in a receiver of app.signals.appcontextPushed.',
}

/** These are read from the class while the app is made, before a subclass's instance fields exist. */
const STATIC_ONLY = ['jsonProviderClass', 'aborterClass', 'configClass', 'urlMapClass']
/** These write through to the config, which a field of the same name doesn't do. */
const ACCESSORS = ['secretKey', 'debug', 'testing']
const INSTANCE_ONLY = [...ACCESSORS, 'json', 'logger', 'aborter']

/** Warns of each member of `app`, or of its class, that looks like a setting or an override and has no effect. */
export function checkAppMembers(app: object): void {
  const appClass = app.constructor
  const warn = (member: string, repair: string): void =>
    warnOnce(`The app class ${appClass.name} has ${member}, which is ignored. ${repair}`)
  const assign = (name: string): string => `Assign this.${name} in the constructor.`
  for (const [name, repair] of Object.entries(FLASK_MEMBERS))
    if (name in app || name in appClass) warn(`'${name}'`, repair)
  for (const name of STATIC_ONLY) if (name in app) warn(`the field '${name}'`, 'Make it static.')
  for (const name of INSTANCE_ONLY) if (name in appClass) warn(`'static ${name}'`, assign(name))
  for (const name of ACCESSORS) if (Object.hasOwn(app, name)) warn(`the field '${name}'`, assign(name))
}
