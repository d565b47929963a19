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
  /** The hosts that are served; `.example.org` includes subdomains. For others, `host` and the URLs throw a 400. */
  trustedHosts?: readonly string[] | null | undefined
  /** Where uploads wait until the exchange is over. By default, the system's temporary folder. */
  spoolFolder?: string | null | undefined
  /** Where a relative path given to an upload's `save` starts. By default, the working directory. */
  rootPath?: string | undefined
  /** Takes the place of `JSON.parse`. What it throws becomes a 400. */
  parseJson?: ((text: string) => unknown) | undefined
}

const DEFAULT_LIMITS = {
  maxContentLength: 1024 ** 3,
  maxMemoryLength: 16 * 1024 ** 2,
  maxFormParts: 10_000,
  maxJsonDepth: 500,
}

/** The limit in force. One that is not a number throws, since comparing with it would let everything pass. */
export function limitOf(options: RequestOptions, name: keyof typeof DEFAULT_LIMITS): number {
  const limit = options[name]
  if (limit === undefined) return DEFAULT_LIMITS[name]
  if (limit === null) return Number.POSITIVE_INFINITY
  if (typeof limit === 'number' && limit >= 0) return limit
  throw new TypeError(
    `${name} must be a number from 0 up, or null for no limit, not the ${typeof limit} ${limit}.`,
  )
}
