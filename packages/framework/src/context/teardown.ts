// Opening a context for a function, and tearing a context down.
import { andThen, isThenable, type MaybePromise } from '@ampoule/toolkit'
import { runEveryHook } from '../hooks/run-hooks.js'
import { type ErrorLog, report, toError } from '../reporting.js'
import type { Signal } from '../signals/signal.js'
import { type AppContext, RequestContext } from './contexts.js'
import { requireRequestContext, storage } from './storage.js'

/** Runs every teardown hook and signal, even if some throw, and closes the context. It does so once, and never throws. */
export function tearDown(context: AppContext): MaybePromise<void> {
  if (context.teardown === undefined) {
    context.teardown = { result: undefined }
    context.teardown.result = storage.run(context, runTeardown, context)
  }
  return context.teardown.result
}

type TeardownStep = (context: AppContext) => unknown

const APP_STEPS: readonly TeardownStep[] = [
  ({ app, error }) => app.doTeardownAppContext(error),
  (context) => {
    context.isTornDown = true
    const { appcontextPopped } = context.app.signals
    return appcontextPopped.hasReceivers ? appcontextPopped.sendToAll(context.app) : undefined
  },
]
const REQUEST_STEPS: readonly TeardownStep[] = [
  ({ app, error }) => app.doTeardownRequest(error),
  ...APP_STEPS,
]

function runTeardown(context: AppContext): MaybePromise<void> {
  let steps = APP_STEPS
  if (context instanceof RequestContext) {
    const closing = context.dropped?.map((response) => () => response.close())
    steps = closing ? [...closing, ...REQUEST_STEPS] : REQUEST_STEPS
  }
  return runEveryHook(steps, (step) => step(context), reporter(context.app))
}

/** Runs each of `hooks` and then sends `signal`, all with `error`. A hook that fails is logged, and the rest still run. */
export function runTeardownHooks(
  app: ErrorLog,
  hooks: readonly ((error: Error | undefined) => unknown)[],
  signal: Signal<Error | undefined>,
  error: Error | undefined,
): MaybePromise<void> {
  const running = hooks.length > 0 ? runEveryHook(hooks, (hook) => hook(error), reporter(app)) : undefined
  return signal.hasReceivers ? andThen(running, () => signal.sendToAll(error)) : running
}

function reporter(app: ErrorLog): (failure: unknown) => void {
  return (failure) => report(app, failure, 'A teardown hook failed')
}

/** Throws unless there is a function to open a context for: there is no pushing and popping by hand. */
export function checkWork(work: unknown): void {
  if (typeof work === 'function') return
  throw new TypeError('A context is opened for a function: pass that as the last argument.')
}

/** Opens `context`, runs `work` in it, and tears it down. A plain result never becomes a promise, so can't wait for async hooks. */
export function runInContext<T>(context: AppContext, work: () => T): T {
  checkWork(work)
  const failed = (error: unknown): MaybePromise<void> => {
    context.error = toError(error)
    return tearDown(context)
  }
  let result: T
  try {
    result = storage.run(context, () => {
      context.app.signals.appcontextPushed.send(context.app)
      return work()
    })
  } catch (error) {
    failed(error)
    throw error
  }
  if (!isThenable(result)) {
    const ending = tearDown(context)
    return (result === undefined ? ending : result) as T
  }
  return Promise.resolve(result).then(
    (value) => andThen(tearDown(context), () => value),
    (error) => andThen(failed(error), () => Promise.reject(error)),
  ) as T
}

/** Lets `work` use `request` and `session` after the request has ended. Each call has its own `g` and teardown. */
export function copyCurrentRequestContext<Args extends unknown[], Result>(
  work: (...args: Args) => Result,
): (...args: Args) => Result {
  const context = requireRequestContext()
  return (...args) => runInContext(context.copy(), () => work(...args))
}
