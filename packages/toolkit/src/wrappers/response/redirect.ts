import { describe } from '../../gateway/chunks.js'
import { Markup } from '../../http/markup.js'
import { iriToUri } from '../../http/url.js'
import { Response } from './response.js'

/** A response that sends the client to `location`, percent-encoded where need be. Any site is allowed. */
export function redirect(location: string | URL, status = 302): Response {
  if (typeof location !== 'string' && !(location instanceof URL)) {
    throw new TypeError(`redirect needs a URL to go to, not ${describe(location)}.`)
  }
  const target = iriToUri(String(location))
  // A link to a script would run it, where the Location header would not.
  const isSafeLink = /^(?:https?:|[^:]*(?:[/?#]|$))/i.test(target)
  const link = isSafeLink ? Markup.html`<a href="${target}">${target}</a>` : target
  const page = Markup.html`<!doctype html>\n<html lang="en">\n<title>Redirecting</title>\n<p>This page continues at ${link}.</p>\n`
  return new Response(page, { status, headers: [['Location', target]] })
}
