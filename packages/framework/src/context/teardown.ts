import { andThen, attempt, isThenable, type MaybePromise } from '@ampoule/toolkit'
import { type AppContext, RequestContext } from './contexts.js'
import { report } from './report.js'
import { storage } from './storage.js'
import { toError } from './to-error.js'

/** Whether tearing `context` down would run anything. */
export function needsTeardown(context: RequestContext): boolean {
  const { app } = context
  const { signals } = app
  return (
    context.dropped !== undefined ||
    context.mount.pipeline.teardown.length > 0 ||
    app.hooks.teardownAppContext.length > 0 ||
    signals.requestTearingDown.hasReceivers ||
    signals.appcontextTearingDown.hasReceivers ||
    signals.appcontextPopped.hasReceivers
  )
}

/** Runs every teardown hook and signal, even if some throw, and closes the context. It does so once, and never throws. */
export function tearDown(context: AppContext): MaybePromise<void> {
  if (context.teardown === undefined) {
    context.teardown = { result: undefined }
    context.teardown.result = runTeardown(context)
  }
  return context.teardown.result
}

function runTeardown(context: AppContext): MaybePromise<void> {
  const { app, error } = context
  const steps: (() => unknown)[] = []
  if (context instanceof RequestContext) {
    for (const response of context.dropped ?? []) steps.push(() => response.close())
    for (const hook of context.mount.pipeline.teardown) steps.push(() => hook(error))
    steps.push(() => app.signals.requestTearingDown.sendToAll(error))
  }
  for (const hook of app.hooks.teardownAppContext.toReversed()) steps.push(() => hook(error))
  steps.push(
    () => app.signals.appcontextTearingDown.sendToAll(error),
    () => {
      context.isTornDown = true
      return app.signals.appcontextPopped.sendToAll(app)
    },
  )
  return storage.run(context, () =>
    runAll(steps, (failure) => report(app, failure, 'A teardown hook failed')),
  )
}

/** Runs `steps` in turn, waiting for async ones. A failure goes to `onFailure`, and the rest still run. */
export function runAll(steps: (() => unknown)[], onFailure: (failure: unknown) => void): MaybePromise<void> {
  for (let step = steps.shift(); step; step = steps.shift()) {
    const running = attempt(step, onFailure)
    if (isThenable(running)) return andThen(running, () => runAll(steps, onFailure))
  }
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
