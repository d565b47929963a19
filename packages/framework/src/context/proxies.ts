import { localProxy } from '@ampoule/toolkit'
import type { Session } from '../sessions/session.js'
import type { AppRequest } from '../view.js'
import type { GlobalsBag } from './contexts.js'
import { hasAppContext, hasRequestContext, requireAppContext, requireRequestContext } from './storage.js'

/** The request that is being handled. */
export const request: AppRequest = localProxy(() => requireRequestContext().request, {
  name: 'request',
  isBound: hasRequestContext,
})

/** The current request's session. */
export const session: Session = localProxy(() => requireRequestContext().session, {
  name: 'session',
  isBound: hasRequestContext,
  onMissing: refuseKeyAsProperty,
})

/** A place for values that last as long as the request, or the app context. Type it by augmenting `Globals`. */
export const g: GlobalsBag = localProxy(() => requireAppContext().g, { name: 'g', isBound: hasAppContext })

function refuseKeyAsProperty(session: Session, key: string, access: 'get' | 'set'): void {
  if (access === 'set') {
    throw new TypeError(
      `A session keeps its data by key, and would not save a property. Use session.set('${key}', value).`,
    )
  }
  if (session.has(key))
    throw new TypeError(`A session keeps its data by key, and not as properties. Use session.get('${key}').`)
}
