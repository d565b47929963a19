import type { Response } from '@ampoule/toolkit'
import type { RequestContext } from '../../context/contexts.js'

const OWN_COOKIES = Symbol('own cookies')

/**
 * `response`, unless an earlier request has had it: then a copy with only the cookies that it came with. Hooks and
 * the session add theirs to the object that they get, and a constant one would hand them to the next client.
 */
export function forThisRequest(
  context: RequestContext,
  response: Response & { [OWN_COOKIES]?: string[] },
): Response {
  const ownCookies = response[OWN_COOKIES]
  if (ownCookies === undefined) {
    const mayGainCookies = context.sessionSlot ?? context.afterThisRequest ?? context.mount.pipeline.after[0]
    if (mayGainCookies) response[OWN_COOKIES] = response.headers.getAll('Set-Cookie')
    return response
  }
  const copy = new context.app.responseClass(response.body, { status: response.status })
  copy.contentType = undefined
  copy.headers.update([...response.headers].filter(([name]) => name.toLowerCase() !== 'set-cookie'))
  copy.headers.extend({ 'Set-Cookie': ownCookies })
  copy.callOnClose(() => response.close())
  return copy
}
