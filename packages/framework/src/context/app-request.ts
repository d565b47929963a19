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
