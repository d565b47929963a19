import { type FetchResponse, HTTPException, isFetchResponse, Response } from '@ampoule/toolkit'
import { describeValue } from '../reporting.js'
import type { AppRequest } from '../view.js'
import { ErrorHandlers } from './error-handlers.js'

/** What a hook or a guard may end a request with. */
export type Answer = Response | FetchResponse | HTTPException

/** Runs before the view. It may end the request by returning a response or an HTTP exception, and nothing else. */
export type BeforeRequestHook = (request: AppRequest) => Answer | void | PromiseLike<Answer | void>

/** Runs on each response. It may change it, or return another in its place. */
export type AfterRequestHook = (
  response: Response,
  request: AppRequest,
) => Answer | void | PromiseLike<Answer | void>

/** Runs when a context ends, with the unhandled error if there was one. */
export type TeardownHook = (error: Error | undefined) => unknown

/** Runs before the before-hooks, and may change the values that the view will get. They are empty if no route matched. */
export type UrlValuePreprocessor = (endpoint: string | undefined, values: Record<string, unknown>) => unknown

/** Runs in `urlFor`, and may add to the values. */
export type UrlDefaultsHook = (endpoint: string, values: Record<string, unknown>) => unknown

/** Gives values for every template. */
export type ContextProcessor = () => Record<string, unknown> | (object & { then?: never })

/** What has been registered on one app or blueprint, in the order of registration. */
export class Hooks {
  readonly urlValuePreprocessors: UrlValuePreprocessor[] = []
  readonly before: BeforeRequestHook[] = []
  readonly after: AfterRequestHook[] = []
  readonly teardown: TeardownHook[] = []
  readonly urlDefaults: UrlDefaultsHook[] = []
  readonly contextProcessors: ContextProcessor[] = []
  readonly errorHandlers = new ErrorHandlers()
  /** These three are only ever an app's. */
  readonly teardownAppContext: TeardownHook[] = []
  readonly startup: (() => unknown)[] = []
  readonly shutdown: (() => unknown)[] = []
}

/** Whether `value` is what a hook or a guard may end a request with. */
export function isAnswer(value: unknown): value is Answer {
  return value instanceof Response || value instanceof HTTPException || isFetchResponse(value)
}

/** A hook's result is checked, since an arrow function returns whatever it assigns, and that must not be sent. */
export function checkHookResult(result: unknown, kind: string, hook: { name: string }): Answer | undefined {
  if (result === undefined || isAnswer(result)) return result
  throw new TypeError(
    `The ${kind} hook ${hook.name && `'${hook.name}' `}returned ${kindOf(result)}. It must return nothing, a Response or an HTTPException: put braces around an arrow function's body, or use makeResponse.`,
  )
}

/** Names a value for an error message without showing its content, which may be a secret. */
export function kindOf(value: unknown): string {
  if (typeof value === 'object' && value !== null) return 'an object'
  return typeof value === 'string' ? 'a string' : describeValue(value)
}

/** Gives names for `ampoule shell` to have in scope. */
export type ShellContextProcessor = () => object | PromiseLike<object>
