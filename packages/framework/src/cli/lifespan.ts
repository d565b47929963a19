import type { Application, WsgiApp } from '@ampoule/toolkit'

/** An application in its object form. */
type Served = Required<Exclude<Application, WsgiApp>>

/** `wsgiApp`, with the `startup` and `shutdown` of the application that it wraps. */
export function withLifespanOf(application: Application, wsgiApp: WsgiApp): Served {
  const inner = application as Partial<Served>
  return { wsgiApp, startup: () => inner.startup?.(), shutdown: (deadline) => inner.shutdown?.(deadline) }
}
