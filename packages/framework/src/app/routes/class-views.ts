import { MethodNotAllowed } from '@ampoule/toolkit'
import type { AppRequest } from '../../context/app-request.js'
import type { ViewTraits } from './declaration.js'
import type { ViewFunction, ViewResult } from './view.js'

/** A view function that knows its endpoint and methods, as `asView` makes it. */
type ClassView<Params> = ViewFunction<Params> & ViewTraits & { readonly viewClass: unknown }

type ViewClass<Params, Args extends unknown[]> = (new (
  ...args: Args
) => View<Params>) &
  Pick<typeof View, 'methods' | 'provideAutomaticOptions' | 'decorators' | 'initEveryRequest'>

/** A view as a class: override `dispatchRequest`, and give `asView(name, ...args)` to a route. */
export abstract class View<Params = Record<string, unknown>> {
  /** The methods of its routes, unless they name their own. */
  static methods: readonly string[] | undefined
  /** Whether its routes answer `OPTIONS` by themselves. */
  static provideAutomaticOptions: boolean | undefined
  /** Wrappers for the view function. The first is the innermost. */
  static decorators: readonly ((view: never) => unknown)[] = []
  /** Whether each request gets an instance of its own. Turn it off only if the class keeps no state. */
  static initEveryRequest = true

  /** The view function, whose endpoint is `name`. The constructor gets `args`. */
  static asView<Params, Args extends unknown[]>(
    this: ViewClass<Params, Args>,
    name: string,
    ...args: Args
  ): ClassView<Params> {
    if (typeof name !== 'string' || name === '')
      throw new TypeError("asView takes the endpoint's name first: asView('name').")
    // biome-ignore lint/complexity/noThisInStatic: the settings are the subclass's
    return viewFunctionOf(this, name, args)
  }

  /** Answers a request, as a view function would. */
  abstract dispatchRequest(params: Params, request: AppRequest): ViewResult | PromiseLike<ViewResult>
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
  const named: ViewFunction<Params> = (params, request) => view(params, request)
  const traits = { endpoint: name, methods, provideAutomaticOptions, viewClass }
  return Object.assign(Object.defineProperty(named, 'name', { value: name }), view, traits)
}

const METHODS: readonly string[] = ['get', 'head', 'post', 'put', 'patch', 'delete', 'options', 'trace']

/** A view with a method for each HTTP method: `get(params, request)`, `post`, and so on. `get` also answers `HEAD`. */
export class MethodView<Params = Record<string, unknown>> extends View<Params> {
  dispatchRequest(params: Params, request: AppRequest): ViewResult | PromiseLike<ViewResult> {
    const name = request.method.toLowerCase()
    const handlers = this as unknown as Record<string, ViewFunction<Params> | undefined>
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
