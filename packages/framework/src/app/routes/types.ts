// The options of a route, and the types that the compiler works out for its view.
import type {
  FetchResponse,
  HTTPException,
  RequestOptions,
  Response,
  RuleOptions,
  RuleParams,
} from '@ampoule/toolkit'
import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Flat, Guard, LocalsOf } from '../../hooks/guards.js'
import type { RouteSchema, Validated } from '../../validation/schema.js'
import type { AppRequest, NoLocals, ViewResult } from '../../view.js'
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
  /** `body` and `query` are checked before the view, which finds them in `request.valid`; `response` after it. */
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

/** What `route` and its shortcuts return: give it to `urlFor`, and the compiler checks the values. Its type also tells `ampoule/client` how to call the route. */
export interface RouteHandle<Values = Record<string, unknown>, Calls = unknown> {
  /** The rule as it was declared, without any prefix. */
  readonly rule: string
  /** The endpoint as it was declared or inferred, without any blueprint's name. */
  readonly endpoint: string
  /** Only for the compiler: it has no value. */
  readonly '~values'?: Values
  /** Only for the compiler: it has no value. */
  readonly '~calls'?: Calls
}

/**
 * How to call a route, under an optional key of the route's own. So a handle is assignable to that of another route,
 * and yet an array of handles keeps the type of each. The blank key gives all of these types a key in common.
 * The condition always holds: it keeps this name, which users can't import, out of the declarations that they emit.
 */
export type CallsOf<Method extends string, Prefix extends string, Rule extends string, Schema, Result> = [
  Rule,
] extends [unknown]
  ? {
      readonly [Key in
        | ''
        | (string extends Rule | Prefix
            ? never
            : `${MethodName<Method>} ${Joined<Prefix, Rule>}`)]?: Key extends `${infer Name} ${infer Whole}`
        ? {
            method: Name
            rule: Whole
            params: RuleParams<Whole>
            schema: Schema
            data: DataOf<Schema, Result>
          }
        : never
    }
  : never

/** Methods that the compiler can't list count as every method. */
type MethodName<Method extends string> = string extends Method ? '*' : Uppercase<Method>

/** `Rule` under `Prefix`, as `joinRule` puts them together. */
type Joined<Prefix extends string, Rule extends string> = Prefix extends ''
  ? Rule
  : Rule extends ''
    ? Prefix
    : `${Prefix extends `${infer Start}/` ? Start : Prefix}/${Rule extends `/${infer End}` ? End : Rule}`

/** What a view may return in place of data. */
type FinishedResponse = Response | FetchResponse | HTTPException

/** What a route sends, before it becomes JSON. It is `unknown` if the view returns only responses, bytes or streams. */
type DataOf<Schema, Result> = Schema extends { response: infer Sent extends StandardSchemaV1 }
  ? StandardSchemaV1.InferOutput<Sent>
  : Or<Exclude<Awaited<Result>, FinishedResponse | ArrayBufferView | Blob | AsyncIterable<unknown>>, unknown>

/** What the view of a route with `Schema` may return. */
export type ResultOf<Schema> = [Or<Schema, unknown>] extends [
  { response: infer Sent extends StandardSchemaV1 },
]
  ? Eventually<StandardSchemaV1.InferInput<Sent> | FinishedResponse>
  : Eventually<ViewResult>

type Eventually<Value> = Value | PromiseLike<Value>

/** A view function whose result the compiler keeps track of. */
export type TypedView<Params, Valid, Locals, Result> = (
  params: Params,
  request: AppRequest<Valid, Locals>,
) => Result

/** The methods that the options of a route, or a class-based view, name. */
export interface NamedMethods<Method> {
  methods?: readonly Method[] | ReadonlySet<Method> | undefined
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
export type UrlValues<Shared extends string, Rule extends string, Domain extends string = ''> =
  // Through `infer`, routes with the same values share one type.
  RuleParams<Rule> & Partial<RuleParams<Shared> & RuleParams<Domain>> extends infer Values
    ? { [Name in keyof Values]: Values[Name] }
    : never

/** `get`, `post` and their like, on an app or a blueprint whose prefix is `Shared` and whose guards give `Locals`. */
export interface RouteShortcut<
  Shared extends string,
  Locals = NoLocals,
  Prefix extends string = '',
  Method extends string = string,
> {
  <Rule extends string, Result extends ResultOf<unknown> = ResultOf<unknown>>(
    rule: Rule,
    view: TypedView<ViewParams<Shared, Rule>, unknown, Locals, Result>,
  ): RouteHandle<UrlValues<Shared, Rule>, CallsOf<Method, Prefix, Rule, unknown, Result>>
  <
    Rule extends string,
    Schema extends RouteSchema = Record<never, never>,
    Defaults = unknown,
    Domain extends string = '',
    const Guards extends readonly Guard<Locals>[] = readonly Guard<Locals>[],
    Result extends ResultOf<Schema> = ResultOf<Schema>,
  >(
    rule: Rule,
    options: Omit<RouteOptions, 'methods' | keyof TypedOptions> &
      TypedOptions<Schema, Defaults, Domain, Guards>,
    view: TypedView<
      ViewParams<Shared, Rule, Domain, Defaults>,
      ValidOf<Schema>,
      LocalsOf<Guards, Locals>,
      Result
    >,
  ): RouteHandle<UrlValues<Shared, Rule, Domain>, CallsOf<Method, Prefix, Rule, Schema, Result>>
}
