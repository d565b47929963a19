import { inspect } from 'node:util'
import type { Ampoule } from '../app/ampoule.js'
import { Session } from '../sessions/session.js'
import type { AppRequest } from './app-request.js'
import type { GlobalsBag } from './contexts.js'
import { hasAppContext, hasRequestContext, requireAppContext, requireRequestContext } from './storage.js'

const TARGET = Symbol('target')

/** The object that a context proxy stands for now, to keep or to compare. Anything else is returned as it is. */
export function unwrap<T>(proxy: T): T {
  return (proxy as { [TARGET]?: T } | null | undefined)?.[TARGET] ?? proxy
}

function refuseKeyAsProperty(session: Session, key: string | symbol): void {
  if (typeof key === 'symbol' || key === 'then' || !session.has(key)) return
  throw new TypeError(`A session keeps its data by key, and not as properties. Use session.get('${key}').`)
}

function contextProxy<T extends object>(name: string, resolve: () => T, isBound: () => boolean): T {
  // Node shows a proxy by its own target, without going through the traps.
  const shown = {
    [inspect.custom]: (): unknown => (isBound() ? resolve() : `[${name}, outside its context]`),
  }
  return new Proxy(shown as T, {
    get(_, key) {
      if (key === TARGET) return resolve()
      // Promises and loaders probe every value for these, and must not fail on an import.
      if ((typeof key === 'symbol' || key === 'then') && !isBound()) return undefined
      const target = resolve()
      const value = target[key as keyof T]
      if (value === undefined && target instanceof Session) refuseKeyAsProperty(target, key)
      // A method needs the real object, for its private fields. A stored function or class keeps its identity.
      const isMethod = typeof value === 'function' && key !== 'constructor' && !Object.hasOwn(target, key)
      return isMethod ? value.bind(target) : value
    },
    set(_, key, value) {
      const target = resolve()
      if (target instanceof Session && !(key in target)) {
        throw new TypeError(
          `A session keeps its data by key, and would not save a property. Use session.set('${String(key)}', value).`,
        )
      }
      target[key as keyof T] = value
      return true
    },
    has: (_, key) => key in resolve(),
    deleteProperty: (_, key) => Reflect.deleteProperty(resolve(), key),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(resolve(), key, descriptor),
    ownKeys: () => Reflect.ownKeys(resolve()),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(resolve(), key)
      return descriptor && { ...descriptor, configurable: true }
    },
    getPrototypeOf: () => Reflect.getPrototypeOf(isBound() ? resolve() : shown),
  })
}

/** The request that is being handled. */
export const request: AppRequest = contextProxy(
  'request',
  () => requireRequestContext().request,
  hasRequestContext,
)

/** The current request's session. */
export const session: Session = contextProxy(
  'session',
  () => requireRequestContext().session,
  hasRequestContext,
)

/** A place for values that last as long as the request, or the app context. Type it by augmenting `Globals`. */
export const g: GlobalsBag = contextProxy('g', () => requireAppContext().g, hasAppContext)

/** The app that is handling the request, or whose context is open. */
export const currentApp: Ampoule = contextProxy('currentApp', () => requireAppContext().app, hasAppContext)
