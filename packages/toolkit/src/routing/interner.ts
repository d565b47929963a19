/**
 * Keeps one of each distinct value. Rules repeat the same variables, patterns and methods, and sharing those keeps a
 * large table small enough for the processor's cache.
 */
export class Interner<Value> {
  readonly #values = new Map<string, Value>()

  /** The value kept under `key`, made by `create` the first time. */
  get(key: string, create: () => Value): Value {
    const value = this.#values.get(key) ?? create()
    this.#values.set(key, value)
    return value
  }
}
