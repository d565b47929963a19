import type { RequestOptions } from '@ampoule/toolkit'
import type { ConfigValues } from '../../config/keys.js'
import { JSONProvider } from '../../json/provider.js'
import type { RouteLimits } from './types.js'

const LIMITS = [
  'maxContentLength',
  'maxMemoryLength',
  'maxFormParts',
  'maxJsonDepth',
  'maxJsonValues',
] as const
const DEFAULT_LOADS = JSONProvider.prototype.loads

/** What an app says of how its requests are read. */
export interface RequestSettings {
  readonly config: ConfigValues
  readonly rootPath: string
  readonly json: JSONProvider
}

/** The options of an app's requests. They read the config at each use, so a request copies nothing. */
export function requestOptionsOf(app: RequestSettings): RequestOptions {
  return {
    get maxContentLength() {
      return app.config.MAX_CONTENT_LENGTH
    },
    get maxMemoryLength() {
      return app.config.MAX_MEMORY_LENGTH
    },
    get maxFormParts() {
      return app.config.MAX_FORM_PARTS
    },
    get maxJsonDepth() {
      return app.config.MAX_JSON_DEPTH
    },
    get maxJsonValues() {
      return app.config.MAX_JSON_VALUES
    },
    get trustedHosts() {
      return app.config.TRUSTED_HOSTS
    },
    get spoolFolder() {
      return app.config.SPOOL_FOLDER
    },
    rootPath: app.rootPath,
    get parseJson() {
      // A request reads JSON faster if it knows that no code of the app's is involved.
      return app.json.loads === DEFAULT_LOADS ? undefined : (text: string) => app.json.loads(text)
    },
  }
}

/** `shared`, with the limits that a route sets for itself. */
export function withRouteLimits(shared: RequestOptions, route: RouteLimits): RequestOptions {
  const own = LIMITS.filter((name) => route[name] !== undefined).map((name) => [
    name,
    { value: route[name], enumerable: true },
  ])
  if (own.length === 0) return shared
  return Object.defineProperties(
    {},
    { ...Object.getOwnPropertyDescriptors(shared), ...Object.fromEntries(own) },
  )
}
