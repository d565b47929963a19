// The options of a route, and the types that the compiler works out for its view.
import type { RequestOptions, RuleOptions, RuleParams } from '@ampoule/toolkit'
import type { Flat, Guard, LocalsOf } from '../../hooks/guards.js'
import type { RouteSchema, Validated } from '../../validation/schema.js'
import type { NoLocals, ViewFunction } from '../../view.js'
import type { WebSocketOptions } from '../../websocket/types.js'

/** The limits that a route may set for itself, in the place of the app's. */
export type RouteLimits = Pick<
  RequestOptions,
  'maxContentLength' | 'maxMemoryLength' | 'maxFormParts' | 'maxJsonDepth' | 'maxJsonValues'
>

/** The options of a route: those of its rule, its limits, and these. Extensions add theirs by augmentation. */
export interface RouteOptions extends RuleOptions, RouteLimits {
  /** The name for `urlFor`. By default the view function's name, or else `GET /the/<rule>`. */
  endpoint?: string
  /** By default `GET`. `HEAD` comes with it. `['*']` means every method. */
  methods?: readonly string[] | ReadonlySet<string>
  /** Whether `OPTIONS` is answered for you. By default, what `PROVIDE_AUTOMATIC_OPTIONS` says. */
  provideAutomaticOptions?: boolean
  /**
   * Seconds for the before-hooks, the guards and the view to give a response. Then `request.signal` aborts, and a 503 is
   * thrown. By default `VIEW_TIMEOUT`; `null` means none.
   */
  timeout?: number | null
  /** Run in turn after the before-hooks and the blueprints' guards, and before the body is read. */
  guards?: readonly Guard[]
  /** Checked before the view runs, which finds the result in `request.valid`. */
  schema?: RouteSchema
}

/** The options of a WebSocket route, beside those that the compiler reads. */
export type WebSocketRouteOptions = WebSocketOptions &
  Omit<RouteOptions, 'methods' | 'websocket' | keyof RouteLimits | keyof TypedOptions>

/** The options that the compiler reads a view's types from. */
export interface TypedOptions<Schema = never, Defaults = never, Domain = never, Guards = never> {
  guards?: Guards
  schema?: Schema
  defaults?: Defaults
  subdomain?: Domain
  host?: Domain
}

/** What `route` and its shortcuts return: give it to `urlFor`, and the compiler checks the values. */
export interface RouteHandle<Values = Record<string, unknown>> {
  /** The rule as it was declared, without any prefix. */
  readonly rule: string
  /** The endpoint as it was declared or inferred, without any blueprint's name. */
  readonly endpoint: string
  /** Only for the compiler: it has no value. */
  readonly '~values'?: Values
}

/**
 * `T`, or `Otherwise` if it is `never`. While the compiler works out the types of a wrapped view, such as
 * `cached(view)`, each option that the route leaves out is `never`, which would erase all of the params.
 */
type Or<T, Otherwise> = [T] extends [never] ? Otherwise : T

/** The type of `request.valid` on a route with `Schema`. */
export type ValidOf<Schema> = Validated<Or<Schema, Record<never, never>>>

/** What a view gets: the variables of its rule, of its subdomain and of the `Shared` prefix, and its defaults. */
export type ViewParams<
  Shared extends string,
  Rule extends string,
  Domain extends string = '',
  Defaults = unknown,
> = Flat<RuleParams<Shared> & RuleParams<Rule> & RuleParams<Or<Domain, ''>> & Or<Defaults, unknown>>

/** What `urlFor` needs for a route. Variables outside the rule itself are optional: URL defaults may give them. */
export type UrlValues<Shared extends string, Rule extends string, Domain extends string = ''> = Flat<
  RuleParams<Rule> & Partial<RuleParams<Shared> & RuleParams<Domain>>
>

/** `get`, `post` and their like, on an app or a blueprint whose prefix is `Shared` and whose guards give `Locals`. */
export interface RouteShortcut<Shared extends string, Locals = NoLocals> {
  <Rule extends string>(
    rule: Rule,
    view: ViewFunction<ViewParams<Shared, Rule>, unknown, Locals>,
  ): RouteHandle<UrlValues<Shared, Rule>>
  <
    Rule extends string,
    Schema extends RouteSchema = Record<never, never>,
    Defaults = unknown,
    Domain extends string = '',
    const Guards extends readonly Guard<Locals>[] = readonly Guard<Locals>[],
  >(
    rule: Rule,
    options: Omit<RouteOptions, 'methods' | keyof TypedOptions> &
      TypedOptions<Schema, Defaults, Domain, Guards>,
    view: ViewFunction<ViewParams<Shared, Rule, Domain, Defaults>, ValidOf<Schema>, LocalsOf<Guards, Locals>>,
  ): RouteHandle<UrlValues<Shared, Rule, Domain>>
}
