import { andThen, MethodNotAllowed } from '@ampoule/toolkit'
import { currentContext } from '../../context/storage.js'
import { checkGuards, type Guard, type LocalsOf, runGuards } from '../../hooks/guards.js'
import type { AppRequest, NoLocals, ViewFunction, ViewResult } from '../../view.js'
import { VIEW_GUARDS, type ViewTraits } from './declaration.js'

/** A view function that knows its endpoint and methods, as `asView` makes it. */
type ClassView<Params, Locals = NoLocals> = ViewFunction<Params, unknown, Locals> &
  ViewTraits & { readonly viewClass: unknown }

type ViewClass<Params, Args extends unknown[], Locals = NoLocals> = (new (
  ...args: Args
) => View<Params, Locals>) &
  Pick<typeof View, 'methods' | 'provideAutomaticOptions' | 'guards' | 'decorators' | 'initEveryRequest'>

/**
 * A view as a class: override `dispatchRequest`, and give `asView(name, ...args)` to a route. `Locals` is what it needs
 * in `request.locals`, which its own guards or its route's must give.
 */
export abstract class View<Params = Record<string, unknown>, Locals = NoLocals> {
  /** The methods of its routes, unless they name their own. */
  static methods: readonly string[] | undefined
  /** Whether its routes answer `OPTIONS` by themselves. */
  static provideAutomaticOptions: boolean | undefined
  /** Run for each of its routes, after the blueprints' guards and before the route's own. */
  static guards: readonly Guard[] = []
  /** Wrappers for the view function. The first is the innermost. */
  static decorators: readonly ((view: never) => unknown)[] = []
  /** Whether each request gets an instance of its own. Turn it off only if the class keeps no state. */
  static initEveryRequest = true

  /** The view function, whose endpoint is `name`. The constructor gets `args`. */
  static asView<Params, Args extends unknown[], Locals = NoLocals, Guards = readonly Guard[]>(
    this: ViewClass<Params, Args, Locals> & { guards: Guards },
    name: string,
    ...args: Args
  ): ClassView<Params, Omit<Locals, keyof LocalsOf<Guards>>> {
    if (typeof name !== 'string' || name === '')
      throw new TypeError("asView takes the endpoint's name first: asView('name').")
    // biome-ignore lint/complexity/noThisInStatic: the settings are the subclass's
    return viewFunctionOf(this as ViewClass<Params, Args>, name, args)
  }

  /** Answers a request, as a view function would. */
  abstract dispatchRequest(
    params: Params,
    request: AppRequest<unknown, Locals>,
  ): ViewResult | PromiseLike<ViewResult>
}

function viewFunctionOf<Params, Args extends unknown[]>(
  viewClass: ViewClass<Params, Args>,
  name: string,
  args: Args,
): ClassView<Params> {
  const { initEveryRequest, decorators, provideAutomaticOptions } = viewClass
  const methods = viewClass.methods ?? methodsOf(viewClass.prototype)
  const shared = initEveryRequest ? undefined : new viewClass(...args)
  let view: ViewFunction<Params> = (params, request) =>
    (shared ?? new viewClass(...args)).dispatchRequest(params, request)
  for (const decorate of decorators) view = decorate(view as never) as ViewFunction<Params>
  const guards = checkGuards(`the view '${name}'`, viewClass.guards)
  const named: ViewFunction<Params> = (params, request) => {
    if (guards.length === 0) return view(params, request)
    // A route runs the class's guards with its own, unless a wrapper or `app.endpoint` has hidden the class from it.
    const done = currentContext()?.requestContext?.guards ?? []
    const missed = guards.filter((guard) => !done.includes(guard))
    return andThen(
      runGuards(missed, request),
      (refusal): unknown => refusal ?? view(params, request),
    ) as ViewResult
  }
  const traits = { endpoint: name, methods, provideAutomaticOptions, viewClass, [VIEW_GUARDS]: guards }
  return Object.assign(Object.defineProperty(named, 'name', { value: name }), view, traits)
}

const METHODS: readonly string[] = ['get', 'head', 'post', 'put', 'patch', 'delete', 'options', 'trace']

/** A view with a method for each HTTP method: `get(params, request)`, `post`, and so on. `get` also answers `HEAD`. */
export class MethodView<Params = Record<string, unknown>, Locals = NoLocals> extends View<Params, Locals> {
  dispatchRequest(
    params: Params,
    request: AppRequest<unknown, Locals>,
  ): ViewResult | PromiseLike<ViewResult> {
    const name = request.method.toLowerCase()
    const handlers = this as unknown as Record<string, ViewFunction<Params, unknown, Locals> | undefined>
    const isMethod =
      METHODS.includes(name) || (this.constructor as typeof View).methods?.includes(request.method)
    const handler = (isMethod ? handlers[name] : undefined) ?? (name === 'head' ? handlers.get : undefined)
    if (handler === undefined) throw new MethodNotAllowed(undefined, { validMethods: methodsOf(this) })
    return handler.call(this, params, request)
  }
}

function methodsOf(view: object): string[] | undefined {
  if (!(view instanceof MethodView)) return undefined
  const methods = METHODS.filter((name) => name in view).map((name) => name.toUpperCase())
  if (methods.length > 0) return methods
  throw new TypeError(
    `${view.constructor.name} answers no request. Give it a method such as get(params, request), and not a field.`,
  )
}
