import type { Environ, MapAdapter, UrlMap } from '@ampoule/toolkit'

/** What an app says about where its URLs are. */
export interface UrlSettings {
  readonly config: {
    readonly SERVER_NAME?: string | null | undefined
    readonly APPLICATION_ROOT: string
    readonly PREFERRED_URL_SCHEME: string
  }
  readonly subdomainMatching: boolean | undefined
  readonly routeTable: { readonly hasSubdomains: boolean }
}

/** Binds `map` to a request. `SERVER_NAME` narrows what matches only where the app matches subdomains. */
export function bindUrls(app: UrlSettings, map: UrlMap, environ: Environ): MapAdapter {
  if (map.hostMatching) return map.bindToEnviron(environ)
  const serverName = app.config.SERVER_NAME || undefined
  if (serverName === undefined && map.defaultSubdomain === '') return map.bindToEnviron(environ)
  const matchesSubdomains = app.subdomainMatching ?? app.routeTable.hasSubdomains
  return map.bindToEnviron(environ, {
    serverName,
    subdomain: matchesSubdomains ? undefined : map.defaultSubdomain,
  })
}

/** Binds `map` to the address in the app's config, for use outside a request. */
export function bindUrlsToConfig({ config }: UrlSettings, map: UrlMap): MapAdapter {
  if (!config.SERVER_NAME) {
    throw new Error(
      "Outside a request, urlFor can't know the app's address. Set SERVER_NAME in the config, and APPLICATION_ROOT and PREFERRED_URL_SCHEME if need be.",
    )
  }
  return map.bind(config.SERVER_NAME, {
    scriptName: config.APPLICATION_ROOT,
    urlScheme: config.PREFERRED_URL_SCHEME,
  })
}
