import type { Response } from '@ampoule/toolkit'
import type { RequestContext } from '../../context/contexts.js'

const OWN_COOKIES = Symbol('own cookies')
const STREAMED_FOR = Symbol('streamed for')

type Marked = Response & { [OWN_COOKIES]?: string[]; [STREAMED_FOR]?: RequestContext }

/**
 * `response`, unless an earlier request has had it: then a copy with only the cookies that it came with. Hooks and
 * the session add theirs to the object that they get, and a constant one would hand them to the next client.
 */
export function forThisRequest(context: RequestContext, response: Marked): Response {
  if (response.isStreamed) claimStream(context, response)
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

/** A second request is refused before it holds the response, since its teardown would close the first one's stream. */
function claimStream(context: RequestContext, response: Marked): void {
  if (response[OWN_COOKIES] === undefined) response[STREAMED_FOR] ??= context
  if (response[STREAMED_FOR] !== context)
    throw new Error('Another request has had this streamed response. Make a new response for each request.')
}
