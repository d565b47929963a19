import type { Response } from '@ampoule/toolkit'
import type { RequestContext } from '../../context/contexts.js'

/** Which request had a response first, and what the response was then. */
interface Claim {
  serial: number
  cookies: string[]
  wasStreamed: boolean
}

const CLAIM = Symbol('claim')

type Claimable = Response & { [CLAIM]?: Claim }

/**
 * `response`, unless an earlier request has had it: then a copy with only the cookies that it came with. Hooks and
 * the session add theirs to the object that they get, and a constant one would hand them to the next client.
 */
export function forThisRequest(context: RequestContext, response: Claimable): Response {
  const earlier = response[CLAIM]
  if (earlier === undefined) {
    const mayGainCookies = context.sessionSlot ?? context.afterThisRequest ?? context.mount.pipeline.after[0]
    if (mayGainCookies || response.isStreamed) claim(context, response)
    return response
  }
  if (earlier.serial === context.serial) return response
  refuseOthersStream(context, response)
  const copy = new context.app.responseClass(response.body, { status: response.status })
  copy.contentType = undefined
  copy.headers.update([...response.headers].filter(([name]) => name.toLowerCase() !== 'set-cookie'))
  copy.headers.extend({ 'Set-Cookie': earlier.cookies })
  // Meanwhile a hook of the first request may have given the original a stream.
  copy.callOnClose(() => isOthersStream(context, response) || response.close())
  return copy
}

/** Whether closing `response` could end a stream that another request is sending. */
export function isOthersStream(context: RequestContext, response: Claimable): boolean {
  const earlier = response[CLAIM]
  return !!earlier && earlier.serial !== context.serial && (earlier.wasStreamed || response.isStreamed)
}

/** Notes that this request has `response`, unless one has had it before. Says whether it did. */
export function claim({ serial }: RequestContext, response: Claimable): boolean {
  if (response[CLAIM]) return false
  response[CLAIM] = {
    serial,
    cookies: response.headers.getAll('Set-Cookie'),
    wasStreamed: response.isStreamed,
  }
  return true
}

/** A second request is refused before it holds the response, since its teardown would close the first one's stream. */
export function refuseOthersStream(context: RequestContext, response: Response): void {
  if (isOthersStream(context, response))
    throw new Error('Another request has had this streamed response. Make a new response for each request.')
}
