import { checkOptions, type OptionNames } from './options.js'

/** The options of `localProxy`. */
export interface LocalProxyOptions<T = unknown> {
  /** What errors and the console call the proxy. */
  name?: string
  /** Whether there is an object to stand for now. By default, whether getting it gives one without throwing. */
  isBound?: () => boolean
  /** Called when a property that the object lacks is read or assigned. It may throw, to name a slip. */
  onMissing?: (target: T, key: string, access: 'get' | 'set') => void
}

const OPTIONS: OptionNames<LocalProxyOptions> = { name: true, isBound: true, onMissing: true }

/** The key under which a proxy gives the object that it stands for. */
const TARGET = Symbol('target')
const INSPECT = Symbol.for('nodejs.util.inspect.custom')

/** The object that a context proxy stands for now, to keep or to compare. Anything else is returned as it is. */
export function unwrap<T>(proxy: T): T {
  const found = (proxy as { [TARGET]?: { target: T } } | null | undefined)?.[TARGET]
  return found ? unwrap(found.target) : proxy
}

/**
 * A context proxy: an object that stands for whatever `getTarget` gives at each use, so that a module can export "the
 * current user". The proxy itself is never `undefined` or falsy: to ask whether there is an object, `unwrap` it.
 */
export function localProxy<T>(
  getTarget: () => T,
  options: LocalProxyOptions<NonNullable<T>> = {},
): NonNullable<T> {
  if (typeof getTarget !== 'function')
    throw new TypeError('localProxy takes a function that gives the object, as in localProxy(() => g.user).')
  checkOptions('localProxy', options, OPTIONS)
  const { name = 'A local proxy', isBound = () => givesValue(getTarget), onMissing } = options

  const resolve = (): NonNullable<T> & Record<PropertyKey, unknown> => {
    const target = getTarget()
    if (target === undefined || target === null)
      throw new TypeError(
        `${name} stands for ${target} here. Check for that with unwrap(proxy) before you use it.`,
      )
    return Object(target)
  }
  // Node shows a proxy by its own target, without going through the traps.
  const shown = { [INSPECT]: (): unknown => (isBound() ? getTarget() : `[${name}, outside its context]`) }

  return new Proxy<object>(shown, {
    get(_, key) {
      if (key === TARGET) return { target: getTarget() }
      // Promises and loaders probe every value for these, and must not fail on an import.
      const isProbe = typeof key === 'symbol' || key === 'then'
      if (isProbe && !isBound()) return undefined
      const target = resolve()
      const value = target[key]
      if (value === undefined && !isProbe) {
        // `JSON.stringify` can't see that the proxy stands for an array.
        if (key === 'toJSON' && Array.isArray(target)) return () => target
        if (onMissing && !(key in target)) onMissing(target, key, 'get')
      }
      // A method needs the real object, for its private fields. A stored function or class keeps its identity.
      const isMethod = typeof value === 'function' && key !== 'constructor' && !Object.hasOwn(target, key)
      return isMethod ? value.bind(target) : value
    },
    set(_, key, value) {
      const target = resolve()
      if (onMissing && !(key in target)) onMissing(target, String(key), 'set')
      ;(target as Record<PropertyKey, unknown>)[key] = value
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
  }) as NonNullable<T>
}

function givesValue(getTarget: () => unknown): boolean {
  try {
    return (getTarget() ?? undefined) !== undefined
  } catch {
    return false
  }
}
