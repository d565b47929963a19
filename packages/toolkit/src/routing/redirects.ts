// The redirects that matching can give: to a corrected path, to an endpoint's canonical URL, or to a `redirectTo`.

import { HTTPException, NotFound } from '../exceptions/index.js'
import type { Environ, HeaderList } from '../gateway/protocol.js'
import { iriToUri } from '../http/url.js'
import {
  encodePath,
  encodeQueryValue,
  ensureEncodedPath,
  ensureEncodedQuery,
  hasDotSegment,
  withOneLeadingSlash,
} from '../http/url-encoding.js'
import { redirect } from '../wrappers/response/redirect.js'
import { type BoundMap, collectValues, fillBest, urlOf, writeValue } from './builder.js'
import { badRule, type CompiledRule } from './compiler.js'
import { ValidationError } from './converters.js'

/** Matching found that the canonical URL is another one. Its response is a 308, or a subclass's `code`. */
export class RequestRedirect extends HTTPException {
  static override code = 308
  /** Only a path and query while the host is the same. */
  readonly newUrl: string

  constructor(newUrl: string) {
    super(`This resource is at ${newUrl}`)
    this.newUrl = newUrl
  }

  override getHeaders(environ?: Environ): HeaderList {
    return [...super.getHeaders(environ), ['Location', this.newUrl]]
  }

  override getResponse(environ?: Environ): ReturnType<typeof redirect> {
    if (this.response) return this.response
    const response = redirect(this.newUrl, this.code ?? 308)
    for (const [name, value] of this.getHeaders(environ)) {
      // The inherited headers describe the default error page, which is not being sent.
      const isOfErrorPage = /^content-(?:type|length)$/i.test(name) || (name === 'Vary' && value === 'Accept')
      if (!isOfErrorPage && name.toLowerCase() !== 'location') response.headers.append(name, value)
    }
    return response
  }
}

const PLACEHOLDER = /<([^<>]+)>/g
const ORIGIN = /^(?:[a-z][a-z\d+.-]*:(?:\/\/[^/?#]*)?|\/\/[^/?#]*)/i

/** Throws if a rule's `redirectTo` names a value that the rule does not have. */
export function checkRedirectTarget({ rule, arguments: known }: CompiledRule): void {
  if (typeof rule.redirectTo !== 'string') return
  for (const [placeholder, name = ''] of rule.redirectTo.matchAll(PLACEHOLDER)) {
    if (known.has(name)) continue
    throw badRule(
      rule.rule,
      `redirectTo has ${placeholder}, which is not one of the rule's values. Write <name>, without a converter.`,
    )
  }
}

/** The redirect to another path of the same app and host, with the request's query. */
export function redirectToPath(urls: BoundMap, encodedPath: string): RequestRedirect {
  return withQuery(urls, urls.scriptName + ensureEncodedPath(encodedPath))
}

/** The redirect from an alias, or from a URL that spells out another rule's defaults, to the endpoint's usual URL. */
export function redirectToCanonical(
  urls: BoundMap,
  compiled: CompiledRule,
  values: Record<string, unknown>,
  method: string,
): RequestRedirect | undefined {
  const canonical = fillBest(urls, preferredRules(urls, compiled), collectValues(values), method)
  return canonical && withQuery(urls, urlOf(urls, canonical, false))
}

/** The redirect to a `redirectTo` text, with the match's values in it. A 404 if a value can't safely go there. */
export function redirectToTemplate(
  urls: BoundMap,
  template: string,
  compiled: CompiledRule,
  values: Record<string, unknown>,
): RequestRedirect | NotFound {
  try {
    return redirectToTarget(urls, template, (text, place) => fillTemplate(text, place, compiled, values))
  } catch (error) {
    if (error instanceof ValidationError) return new NotFound()
    throw error
  }
}

function withQuery({ queryString }: BoundMap, url: string): RequestRedirect {
  return new RequestRedirect(queryString === '' ? url : `${url}?${ensureEncodedQuery(queryString)}`)
}

/** The endpoint's rules that are preferred to this one, if they can take its values. */
function preferredRules({ map }: BoundMap, compiled: CompiledRule): CompiledRule[] {
  const rules = map.endpoints.get(compiled.rule.endpoint)
  const alike = (other: CompiledRule): boolean =>
    other.rule.websocket === compiled.rule.websocket && !other.rule.alias
  if (compiled.rule.alias) return rules.filter(alike)
  return rules
    .slice(0, rules.indexOf(compiled))
    .filter((other) => alike(other) && hasDefaultsFor(other, compiled))
}

function hasDefaultsFor(other: CompiledRule, compiled: CompiledRule): boolean {
  return (
    !other.rule.buildOnly &&
    Object.keys(other.rule.defaults ?? {}).length > Object.keys(compiled.rule.defaults ?? {}).length &&
    other.arguments.size === compiled.arguments.size &&
    [...other.arguments].every((name) => compiled.arguments.has(name))
  )
}

type Place = 'origin' | 'path' | 'query'

/** The redirect to `target`. It is taken apart before values go in, so that no value can turn a path into a host. */
export function redirectToTarget(
  urls: BoundMap,
  target: string,
  fillIn: (text: string, place: Place) => string = (text) => text,
): RequestRedirect {
  const origin = ORIGIN.exec(target)?.[0] ?? ''
  const pathEnd = target.search(/[?#]|$/)
  const written = target.slice(origin.length, pathEnd)
  const path = ensureEncodedPath(fillIn(written, 'path'))
  const query = iriToUri(fillIn(target.slice(pathEnd), 'query'))
  if (origin === '') {
    const base = written.startsWith('/') ? '' : `${urls.scriptName}/`
    return new RequestRedirect(withOneLeadingSlash(base + path) + query)
  }
  const scheme = origin.startsWith('//') ? `${urls.urlScheme}:` : ''
  return new RequestRedirect(iriToUri(scheme + fillIn(origin, 'origin')) + path + query)
}

function fillTemplate(
  text: string,
  place: Place,
  compiled: CompiledRule,
  values: Record<string, unknown>,
): string {
  const filled = text.replace(PLACEHOLDER, (_, name: string) => {
    const variable = compiled.variables.find((candidate) => candidate.name === name)
    const encoded = variable ? writeValue(variable, values[name]) : encodePath(String(values[name]))
    if (place === 'path') return encoded
    const plain = decodeURIComponent(encoded)
    if (place === 'query') return encodeQueryValue(plain)
    if (!/^[\w.-]+$/.test(plain)) throw new ValidationError()
    return plain
  })
  if (place === 'path' && hasDotSegment(filled) && !hasDotSegment(text)) throw new ValidationError()
  return filled
}
