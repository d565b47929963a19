import { checkOptions, type OptionNames, warnOnce } from '../options.js'

/** The limits and settings of a `Request`. A body exactly at a limit passes; `null` or `Infinity` lifts one. */
export interface RequestOptions {
  /** Bytes in any body, counted as they arrive: 1 GiB by default. Past it, 413. */
  maxContentLength?: number | null | undefined
  /** Bytes held in memory (JSON, text, form fields): 16 MiB by default. Past it, 413. */
  maxMemoryLength?: number | null | undefined
  /** Fields and files in a form: 10,000 by default. Past it, 413. */
  maxFormParts?: number | null | undefined
  /** Levels of nesting in JSON: 500 by default. Past it, 400. */
  maxJsonDepth?: number | null | undefined
  /** Values in JSON, arrays and objects among them: 2,000,000 by default. Past it, 413. */
  maxJsonValues?: number | null | undefined
  /** The hosts that are served; `.example.org` includes subdomains. For others, `host` and the URLs throw a 400. */
  trustedHosts?: readonly string[] | null | undefined
  /** Where uploads wait until the exchange is over. By default, the system's temporary folder. */
  spoolFolder?: string | URL | null | undefined
  /** Where a relative path given to an upload's `save` starts. By default, the working directory. */
  rootPath?: string | URL | undefined
  /** Takes the place of `JSON.parse`. What it throws becomes a 400. */
  parseJson?: ((text: string) => unknown) | undefined
}

const OPTION_NAMES: OptionNames<RequestOptions> = {
  maxContentLength: true,
  maxMemoryLength: true,
  maxFormParts: true,
  maxJsonDepth: true,
  maxJsonValues: true,
  trustedHosts: true,
  spoolFolder: true,
  rootPath: true,
  parseJson: true,
}

/** Each limit, and its value where none is given. */
export const DEFAULT_LIMITS = {
  maxContentLength: 1024 ** 3,
  maxMemoryLength: 16 * 1024 ** 2,
  maxFormParts: 10_000,
  maxJsonDepth: 500,
  maxJsonValues: 2_000_000,
}

/** The name of a limit. */
export type LimitName = keyof typeof DEFAULT_LIMITS

/** The limit `name` in `options`, as a number. */
export function limitOf(options: RequestOptions, name: LimitName): number {
  return toLimit(options[name], name)
}

/** A limit as a number. One that is not a number throws, since comparing with it would let everything pass. */
export function toLimit(limit: number | null | undefined, name: LimitName): number {
  if (typeof limit === 'number' && limit >= 0) return limit
  if (limit === undefined) return DEFAULT_LIMITS[name]
  if (limit === null) return Number.POSITIVE_INFINITY
  throw new TypeError(
    `${name} must be a number from 0 up, or null for no limit, not the ${typeof limit} ${limit}.`,
  )
}

/** An app gives all its requests the same object, so remembering one is enough to keep the check off the hot path. */
let lastChecked: RequestOptions | undefined

/** Warns of unknown names in `options`. A subclass may take options of its own, so there only near misses count. */
export function checkRequestOptions(options: RequestOptions, isSubclass: boolean): void {
  if (options === lastChecked) return
  lastChecked = options
  checkOptions('Request', options, OPTION_NAMES, { nearMissesOnly: isSubclass })
}

/**
 * The options of an instance of a subclass of `Request`, whose fields and getters take the place of `initial`, the
 * options that it was made with. What has been put in `request.options` since then, such as a route's limit, wins over a
 * field. The result is `request.options` itself if the subclass changes nothing.
 */
export function subclassOptions(
  request: { options: RequestOptions },
  initial: RequestOptions,
): RequestOptions {
  const { options } = request
  const members = request as RequestOptions
  const overrides: Record<string, unknown> = {}
  for (const name of Object.keys(OPTION_NAMES) as (keyof RequestOptions)[]) {
    if (name in request.constructor) {
      warnOnce(
        `${request.constructor.name} has a static ${name}, which is ignored. Remove the word 'static'.`,
      )
    }
    const isField = Object.hasOwn(request, name)
    // A method or a getter with one of these two names may well mean something else.
    if (!isField && (name === 'parseJson' || name === 'rootPath')) continue
    if (isField && options[name] !== initial[name]) continue
    const value = members[name]
    const given = name in DEFAULT_LIMITS ? limitOf(options, name as LimitName) : options[name]
    if (value !== undefined && value !== given) overrides[name] = value
  }
  return Object.keys(overrides).length === 0 ? options : { ...options, ...overrides }
}
