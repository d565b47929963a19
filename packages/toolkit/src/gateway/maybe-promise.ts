/** A value, or a promise of it. */
export type MaybePromise<T> = T | Promise<T>

/** Whether `value` is a promise, of any library. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function'
}

/** Calls `next` with `value`: at once, or when it resolves if it is a promise. */
export function andThen<T, U>(
  value: T | PromiseLike<T>,
  next: (value: T) => MaybePromise<U>,
): MaybePromise<U> {
  return isThenable(value) ? Promise.resolve(value as PromiseLike<T>).then(next) : next(value)
}

/** `try` and `catch` for work that may be async: `recover` gets what `work` throws or rejects with. */
export function attempt<T>(
  work: () => T | PromiseLike<T>,
  recover: (error: unknown) => MaybePromise<T>,
): MaybePromise<T> {
  let result: T | PromiseLike<T>
  try {
    result = work()
  } catch (error) {
    return recover(error)
  }
  return isThenable(result) ? Promise.resolve(result as PromiseLike<T>).then(undefined, recover) : result
}

/** `try` and `finally` for work that may be async. */
export function ensure<T>(work: () => T | PromiseLike<T>, cleanUp: () => unknown): MaybePromise<T> {
  const result = attempt(work, (error) =>
    andThen(cleanUp(), (): never => {
      throw error
    }),
  )
  return andThen(result, (value) => andThen(cleanUp(), () => value))
}
