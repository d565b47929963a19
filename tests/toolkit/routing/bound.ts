import { HTTPException, RequestRedirect, Rule, UrlMap } from '@ampoule/toolkit'

/** A map bound to example.org. A rule is its text, which is then its endpoint too, or `[text, options]`. */
export function bound(rules, mapOptions = {}, bindOptions = {}) {
  const made = rules.map((rule) => (typeof rule === 'string' ? new Rule(rule) : new Rule(rule[0], rule[1])))
  return new UrlMap(made, mapOptions).bind('example.org', bindOptions)
}

/** `[endpoint, values]` for a match, the new URL for a redirect, or else the status. */
export function outcome(urls, path?, method?) {
  const result = urls.resolve(path, method)
  if (result instanceof RequestRedirect) return result.newUrl
  return result instanceof HTTPException ? result.code : [result.rule.endpoint, result.values]
}

/** The parts of an environ that routing reads. */
export function environOf(changes = {}) {
  const environ = { method: 'GET', scheme: 'http', host: 'example.org', scriptName: '', pathInfo: '/' }
  return { ...environ, queryString: '', headers: {}, ...changes }
}
