const ANONYMOUS = Object.freeze({ is_authenticated: false, is_anonymous: true })

/** `current_user` for templates: `user` with Flask-Login's two flags added, and without changing the object itself. */
export function toTemplateUser(user: unknown): object {
  if (user === undefined) return ANONYMOUS
  const target: object = Object(user)
  const added: Record<PropertyKey, unknown> = Object.assign(Object.create(null), {
    is_authenticated: true,
    is_anonymous: false,
  })
  // Templates compare plain objects by content, and instances by identity or by their `equals` method.
  if (Object.getPrototypeOf(target) !== Object.prototype) added.equals = (other: unknown) => other === user
  return new Proxy(target, {
    get(_, key) {
      if (!(key in target)) return added[key]
      const value: unknown = Reflect.get(target, key)
      // A method needs the real object, for its private fields.
      const isMethod = typeof value === 'function' && key !== 'constructor' && !Object.hasOwn(target, key)
      return isMethod && value !== Reflect.get(Object.prototype, key) ? value.bind(target) : value
    },
  })
}
