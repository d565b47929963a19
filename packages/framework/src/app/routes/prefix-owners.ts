import { type Environ, HTTPException, Rule, UrlMap } from '@ampoule/toolkit'
import type { Mount } from '../../hooks/mount.js'
import { bindUrls, type UrlSettings } from './bind-urls.js'

/** The blueprints with `ownsPrefix`, whose error handlers take the routing errors under their prefixes. */
export class PrefixOwners {
  readonly #app: UrlSettings & { readonly urlMap: UrlMap }
  /** Each has a map of its own, since two prefixes may overlap. The longest comes first. */
  readonly #owners: { mount: Mount; map: UrlMap; depth: number }[] = []

  constructor(app: UrlSettings & { readonly urlMap: UrlMap }) {
    this.#app = app
  }

  add(mount: Mount, urlPrefix: string | undefined, subdomain: string | undefined): void {
    const prefix = (urlPrefix ?? '').replace(/\/+$/, '')
    const { converters, defaultSubdomain } = this.#app.urlMap
    const rules = [`${prefix}/`, `${prefix}/<path:rest_of_the_path>`].map(
      (rule) => new Rule(rule, { subdomain }),
    )
    const map = new UrlMap(rules, { converters, defaultSubdomain, strictSlashes: false })
    // Between prefixes of one length, a literal one beats one with variables, and the later beats the earlier.
    const depth = prefix.split('/').length - (prefix.includes('<') ? 0.5 : 0)
    this.#owners.unshift({ mount, map, depth })
    this.#owners.sort((a, b) => b.depth - a.depth)
  }

  /** The mount that owns the path of `environ`, if any does. */
  find(environ: Environ): Mount | undefined {
    if (this.#owners.length === 0) return undefined
    const plain = { ...environ, headers: {}, pathInfo: environ.pathInfo.replace(/\/{2,}/g, '/') }
    return this.#owners.find(
      ({ map }) => !(bindUrls(this.#app, map, plain).resolve() instanceof HTTPException),
    )?.mount
  }
}
