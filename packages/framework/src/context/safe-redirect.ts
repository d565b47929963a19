import { type Response, redirect } from '@ampoule/toolkit'
import { requireRequestContext } from './storage.js'

/** Browsers drop control characters and leading spaces, and read a backslash before the query as a slash. */
const REWRITTEN_BY_BROWSERS = /\p{Cc}|^\s|^[^?#]*\\/u
const HAS_SCHEME_OR_HOST = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i
/** A web URL in its plain form: exactly two slashes, then a host with no user name before it. */
const PLAIN_WEB_URL = /^(?:https?:)?\/\/[^/?#@]+(?:[/?#]|$)/i

/**
 * Redirects to `target`, which may come from the client, if it is on this site, and otherwise to `fallback`. On this
 * site are relative URLs, and whole ones with the request's host and port that don't step down from HTTPS to HTTP.
 */
export function safeRedirect(
  target: string | URL | null | undefined,
  fallback: string | URL = '/',
  status = 302,
): Response {
  const text = target instanceof URL ? target.href : target
  return redirect(typeof text === 'string' && isOnThisSite(text) ? text : fallback, status)
}

function isOnThisSite(target: string): boolean {
  if (target === '' || REWRITTEN_BY_BROWSERS.test(target)) return false
  if (!HAS_SCHEME_OR_HOST.test(target)) return true
  if (!PLAIN_WEB_URL.test(target)) return false
  const { hostUrl } = requireRequestContext().request
  if (!URL.canParse(target, hostUrl)) return false
  const here = new URL(hostUrl)
  const there = new URL(target, here)
  return there.host === here.host && (there.protocol === here.protocol || there.protocol === 'https:')
}
