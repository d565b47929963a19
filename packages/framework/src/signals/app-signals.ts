import type { Response } from '@ampoule/toolkit'
import type { AppRequest } from '../view.js'
import { Signal } from './signal.js'

/** What the two template signals send. */
interface TemplateEvent {
  template: { readonly name: string | undefined }
  context: Record<string, unknown>
}

/** The signals that an app sends. `SignalOfApp` is the type of those that carry the app itself. */
export interface AppSignals<SignalOfApp> {
  /** Before any hook. */
  readonly requestStarted: Signal<AppRequest>
  /** After the after-hooks, just before the response is sent. */
  readonly requestFinished: Signal<Response>
  /** An error that no handler took, before it is logged or propagated. */
  readonly gotRequestException: Signal<Error>
  /** After the request's teardown hooks, with the unhandled error if there was one. */
  readonly requestTearingDown: Signal<Error | undefined>
  /** After the app context's teardown hooks, with the unhandled error if there was one. */
  readonly appcontextTearingDown: Signal<Error | undefined>
  /** An app context has opened. Every request has one. */
  readonly appcontextPushed: SignalOfApp
  /** An app context has closed: `g` is gone by now. */
  readonly appcontextPopped: SignalOfApp
  readonly messageFlashed: Signal<{ message: unknown; category: string }>
  readonly beforeRenderTemplate: Signal<TemplateEvent>
  readonly templateRendered: Signal<TemplateEvent>
}

/** A new set of signals. */
export function createAppSignals<App>(onError: (error: unknown) => void): AppSignals<Signal<App>> {
  const options = { onError }
  return {
    requestStarted: new Signal(options),
    requestFinished: new Signal(options),
    gotRequestException: new Signal(options),
    requestTearingDown: new Signal(options),
    appcontextTearingDown: new Signal(options),
    appcontextPushed: new Signal(options),
    appcontextPopped: new Signal(options),
    messageFlashed: new Signal(options),
    beforeRenderTemplate: new Signal(options),
    templateRendered: new Signal(options),
  }
}
