// The one loop that runs hooks and signal receivers. It is synchronous until one of them returns a promise.
import { isThenable, type MaybePromise } from '@ampoule/toolkit'

/** Looks at what a hook gave. Anything but `undefined` stops the loop, and is its result. */
type ResultCheck<Hook> = (result: unknown, hook: Hook) => unknown

/** Gives each of `hooks` to `call` in turn, and waits for each async one before the next. A failure stops the loop. */
export function runHooks<Hook>(
  hooks: readonly Hook[],
  call: (hook: Hook) => unknown,
  check?: ResultCheck<Hook>,
  from = 0,
): unknown {
  for (let index = from; index < hooks.length; index++) {
    const hook = hooks[index] as Hook
    const result = call(hook)
    if (isThenable(result)) return continueAfter(result, hooks, call, check, index)
    const answer = check?.(result, hook)
    if (answer !== undefined) return answer
  }
  return undefined
}

/** Like `runHooks`, for clean-up: a failure goes to `onFailure`, and the rest still run. */
export function runEveryHook<Hook>(
  hooks: readonly Hook[],
  call: (hook: Hook) => unknown,
  onFailure: (failure: unknown) => void,
): MaybePromise<void> {
  const callSafely = (hook: Hook): unknown => {
    try {
      const result = call(hook)
      return isThenable(result) ? Promise.resolve(result).then(undefined, onFailure) : undefined
    } catch (failure) {
      return onFailure(failure)
    }
  }
  return runHooks(hooks, callSafely) as MaybePromise<void>
}

/** Apart from `runHooks`, so that its loop makes no closure while hooks are synchronous. */
function continueAfter<Hook>(
  pending: PromiseLike<unknown>,
  hooks: readonly Hook[],
  call: (hook: Hook) => unknown,
  check: ResultCheck<Hook> | undefined,
  index: number,
): Promise<unknown> {
  return Promise.resolve(pending).then(
    (result) => check?.(result, hooks[index] as Hook) ?? runHooks(hooks, call, check, index + 1),
  )
}
