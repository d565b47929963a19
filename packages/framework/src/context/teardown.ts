import { andThen, attempt, isThenable, type MaybePromise } from '@ampoule/toolkit'
import { type AppContext, RequestContext } from './contexts.js'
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

/** Runs the teardown hooks and signals, all of them even if some throw, and closes the context. It never throws. */
export function tearDown(context: AppContext): MaybePromise<void> {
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
    runAll(steps, (failure) => app.logException(toError(failure), 'A teardown hook failed')),
  )
}

/** Runs `steps` in turn, waiting for async ones. A failure goes to `report`, and the rest still run. */
export function runAll(steps: (() => unknown)[], report: (failure: unknown) => void): MaybePromise<void> {
  for (let step = steps.shift(); step; step = steps.shift()) {
    const running = attempt(step, report)
    if (isThenable(running)) return andThen(running, () => runAll(steps, report))
  }
}

/** Opens `context`, runs `work` in it, and tears it down. Only async work waits for async teardown hooks. */
export function runInContext<T>(context: AppContext, work: () => T): T {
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
    tearDown(context)
    return result
  }
  return Promise.resolve(result).then(
    (value) => andThen(tearDown(context), () => value),
    (error) => andThen(failed(error), () => Promise.reject(error)),
  ) as T
}
