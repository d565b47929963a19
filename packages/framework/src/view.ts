// What a view gets, and what it may return.
import type { HTTPException, Request, Rule } from '@ampoule/toolkit'

/** The `locals` of a request that no guard has added to. */
export type NoLocals = Record<never, never>

/** A request inside an app: the toolkit's, and what routing has found for it. */
export interface AppRequest<Valid = unknown, Locals = NoLocals> extends Request {
  /** The matched route's endpoint, with its blueprint's name before a dot. */
  endpoint: string | undefined
  /** The values that the view gets as its params. */
  viewArgs: Record<string, unknown> | undefined
  urlRule: Rule | undefined
  /** Why no route matched. It is thrown after the before-hooks have run. */
  routingException: HTTPException | undefined
  /** The dotted name of the matched route's blueprint. */
  blueprint: string | undefined
  /** That name, then those of the blueprints around it. */
  blueprints: readonly string[]
  /** What the route's `schema` made of the request. */
  valid: Valid
  /** What the guards of the route and of its blueprints have returned. */
  locals: Locals
}

/** What can become a response: a response, an HTTP exception or other app, HTML, bytes, a stream, or data for JSON. */
export type ResponseValue = string | Record<string, unknown> | (object & { then?: never })

/** What a view or an error handler returns. */
export type ViewResult = ResponseValue | PromiseLike<ResponseValue>

/** Answers the requests of a route. */
export type ViewFunction<Params = Record<string, unknown>, Valid = unknown, Locals = NoLocals> = (
  params: Params,
  request: AppRequest<Valid, Locals>,
) => ViewResult | PromiseLike<ViewResult>
