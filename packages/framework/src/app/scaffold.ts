import { isAbsolute, resolve } from 'node:path'
import type { HTTPExceptionClass, Response } from '@ampoule/toolkit'
import { requireAppContext } from '../context/storage.js'
import { readResource, toPath } from '../files/resources.js'
import { sendFromDirectory } from '../files/send.js'
import type { ErrorClass, ErrorHandler, HandledError } from '../hooks/error-handlers.js'
import type { Guard, LocalsOf } from '../hooks/guards.js'
import {
  type AfterRequestHook,
  type BeforeRequestHook,
  type ContextProcessor,
  Hooks,
  type TeardownHook,
  type UrlDefaultsHook,
  type UrlValuePreprocessor,
} from '../hooks/hooks.js'
import { describeValue } from '../reporting.js'
import type { RouteSchema } from '../validation/schema.js'
import type { NoLocals, ViewFunction } from '../view.js'
import type { WebSocketHandler } from '../websocket/types.js'
import { websocketRoute } from '../websocket/view.js'
import type { FolderOptions } from './options.js'
import { Declaration } from './routes/declaration.js'
import type {
  CallsOf,
  NamedMethods,
  ResultOf,
  RouteHandle,
  RouteOptions,
  RouteShortcut,
  TypedOptions,
  TypedView,
  UrlValues,
  ValidOf,
  ViewParams,
  WebSocketRouteOptions,
} from './routes/types.js'

/**
 * What apps and blueprints share: declaring routes, hooks and error handlers. Every view gets the variables of `Shared`
 * among its params, and `Locals` in `request.locals`. `Prefix` comes before each rule.
 */
export abstract class Scaffold<Shared extends string = '', Locals = NoLocals, Prefix extends string = ''> {
  /** The absolute folder that the other folders and `openResource` are relative to. */
  readonly rootPath: string | undefined
  readonly staticFolder: string | undefined
  readonly templateFolder: string | undefined
  /** @internal */
  readonly hooks = new Hooks()

  /** Declares a route for `GET`, and so for `HEAD`. */
  readonly get: RouteShortcut<Shared, Locals, Prefix, 'GET'> = this.#shortcut('GET')
  /** Declares a route for `POST`. */
  readonly post: RouteShortcut<Shared, Locals, Prefix, 'POST'> = this.#shortcut('POST')
  /** Declares a route for `PUT`. */
  readonly put: RouteShortcut<Shared, Locals, Prefix, 'PUT'> = this.#shortcut('PUT')
  /** Declares a route for `PATCH`. */
  readonly patch: RouteShortcut<Shared, Locals, Prefix, 'PATCH'> = this.#shortcut('PATCH')
  /** Declares a route for `DELETE`. */
  readonly delete: RouteShortcut<Shared, Locals, Prefix, 'DELETE'> = this.#shortcut('DELETE')
  /** Declares a route for every method. Another route of the same path wins for the methods that it names. */
  declare readonly all: RouteShortcut<Shared, Locals, Prefix, '*'>

  protected constructor(
    rootPath: string | undefined,
    { staticFolder = 'static', templateFolder = 'templates' }: FolderOptions,
  ) {
    // A subclass may have a method of that name, which a field would hide.
    this.all ??= this.#shortcut('*')
    this.rootPath = rootPath
    this.staticFolder = folderIn(rootPath, staticFolder)
    this.templateFolder = folderIn(rootPath, templateFolder)
  }

  /** Declares a route, by default for `GET`. */
  route<
    Rule extends string,
    Result extends ResultOf<unknown> = ResultOf<unknown>,
    Method extends string = 'GET',
  >(
    rule: Rule,
    view: TypedView<ViewParams<Shared, Rule>, unknown, Locals, Result> & NamedMethods<Method>,
  ): RouteHandle<UrlValues<Shared, Rule>, CallsOf<Method, Prefix, Rule, unknown, Result>>
  route<
    Rule extends string,
    Schema extends RouteSchema = Record<never, never>,
    Defaults = unknown,
    Domain extends string = '',
    const Guards extends readonly Guard<Locals>[] = readonly Guard<Locals>[],
    Result extends ResultOf<Schema> = ResultOf<Schema>,
    Method extends string = 'GET',
  >(
    rule: Rule,
    options: Omit<RouteOptions, 'methods' | keyof TypedOptions> &
      TypedOptions<Schema, Defaults, Domain, Guards> &
      NamedMethods<Method>,
    view: TypedView<
      ViewParams<Shared, Rule, Domain, Defaults>,
      ValidOf<Schema>,
      LocalsOf<Guards, Locals>,
      Result
    > &
      NamedMethods<Method>,
  ): RouteHandle<UrlValues<Shared, Rule, Domain>, CallsOf<Method, Prefix, Rule, Schema, Result>>
  route(rule: string, ...rest: unknown[]): RouteHandle<unknown> {
    return this.addUrlRule(rule, ...(rest as [never, never]))
  }

  /** Like `route`, but the view may be left out: for a rule that redirects or only builds, or one more of an endpoint. */
  addUrlRule<Rule extends string>(
    rule: Rule,
    view: ViewFunction<ViewParams<Shared, Rule>, unknown, Locals>,
  ): RouteHandle<UrlValues<Shared, Rule>>
  addUrlRule<
    Rule extends string,
    Defaults = unknown,
    const Guards extends readonly Guard<Locals>[] = readonly Guard<Locals>[],
  >(
    rule: Rule,
    options:
      | string
      | (Omit<RouteOptions, 'defaults' | 'guards'> & {
          guards?: Guards
          defaults?: Defaults
          /** A function has no place here: it would be a view with the wrong params. */
          apply?: never
          viewFunc?: ViewFunction<ViewParams<Shared, Rule, '', Defaults>, unknown, LocalsOf<Guards, Locals>>
        }),
    view?: ViewFunction<ViewParams<Shared, Rule, '', Defaults>, unknown, LocalsOf<Guards, Locals>>,
  ): RouteHandle<UrlValues<Shared, Rule>>
  addUrlRule(
    rule: string,
    given: string | object,
    last?: unknown,
    ...extra: unknown[]
  ): RouteHandle<unknown> {
    this.checkSetUp('route')
    if (extra.length > 0 || (typeof given === 'function' && last !== undefined)) {
      throw new TypeError(
        `The route '${rule}' takes one view, after its options. Wrap the view in a function, or use beforeRequest.`,
      )
    }
    const spelled =
      typeof given === 'function'
        ? { viewFunc: given }
        : typeof given === 'string'
          ? { endpoint: given }
          : given
    const { viewFunc, ...options }: RouteOptions & { viewFunc?: unknown } = spelled ?? {}
    const declaration = new Declaration(rule, options, (last ?? viewFunc) as ViewFunction | undefined)
    this.declare(declaration)
    return declaration
  }

  /** Declares a WebSocket route. Its handshake is a request like any other, and `handler` gets the open socket. */
  websocket<Rule extends string>(
    rule: Rule,
    handler: WebSocketHandler<ViewParams<Shared, Rule>, unknown, Locals>,
  ): RouteHandle<UrlValues<Shared, Rule>>
  websocket<
    Rule extends string,
    Schema extends Pick<RouteSchema, 'query'> = Record<never, never>,
    Defaults = unknown,
    Domain extends string = '',
    const Guards extends readonly Guard<Locals>[] = readonly Guard<Locals>[],
  >(
    rule: Rule,
    options: WebSocketRouteOptions & TypedOptions<Schema, Defaults, Domain, Guards>,
    handler: WebSocketHandler<
      ViewParams<Shared, Rule, Domain, Defaults>,
      ValidOf<Schema>,
      LocalsOf<Guards, Locals>
    >,
  ): RouteHandle<UrlValues<Shared, Rule, Domain>>
  websocket(rule: string, ...rest: unknown[]): RouteHandle<unknown> {
    return this.addUrlRule(rule, ...(websocketRoute(rule, rest) as [object, never]))
  }

  /** Runs `hook` before each view, the app's first and in the order added. */
  beforeRequest<Hook extends BeforeRequestHook>(hook: Hook): Hook {
    return this.addHook('beforeRequest', this.hooks.before, hook)
  }

  /** Runs `hook` on each response, the innermost blueprint's first and the last added first. */
  afterRequest<Hook extends AfterRequestHook>(hook: Hook): Hook {
    return this.addHook('afterRequest', this.hooks.after, hook)
  }

  /** Runs `hook` once the response has ended, whatever happened, in the order of after-hooks. */
  teardownRequest<Hook extends TeardownHook>(hook: Hook): Hook {
    return this.addHook('teardownRequest', this.hooks.teardown, hook)
  }

  /** Lets `hook` change a request's route values, before the before-hooks. */
  urlValuePreprocessor<Hook extends UrlValuePreprocessor>(hook: Hook): Hook {
    return this.addHook('urlValuePreprocessor', this.hooks.urlValuePreprocessors, hook)
  }

  /** Lets `hook` add to the values of each `urlFor` for these routes. */
  urlDefaults<Hook extends UrlDefaultsHook>(hook: Hook): Hook {
    return this.addHook('urlDefaults', this.hooks.urlDefaults, hook)
  }

  /** Puts what `processor` returns into each template that these routes render. */
  contextProcessor<Hook extends ContextProcessor>(processor: Hook): Hook {
    return this.addHook('contextProcessor', this.hooks.contextProcessors, processor)
  }

  /** Answers errors with a status code, or of a class and its subclasses. */
  errorHandler<Key extends number | ErrorClass>(
    codeOrClass: Key,
    handler: ErrorHandler<HandledError<Key>>,
  ): void {
    this.addHook('errorHandler', [], handler)
    this.hooks.errorHandlers.add(codeOrClass, handler as ErrorHandler, this.taughtExceptions)
  }

  /** Flask's other name for `errorHandler`. */
  registerErrorHandler<Key extends number | ErrorClass>(
    codeOrClass: Key,
    handler: ErrorHandler<HandledError<Key>>,
  ): void {
    this.errorHandler(codeOrClass, handler)
  }

  /** Reads a file that ships beside the code: as bytes, or with an encoding as text. */
  openResource(name: string | URL): Buffer
  openResource(name: string | URL, encoding: BufferEncoding): string
  openResource(name: string | URL, encoding?: BufferEncoding): Buffer | string {
    if (this.rootPath === undefined)
      throw new Error('This blueprint has no files. Give it the option root: import.meta.url.')
    return readResource(this.rootPath, name, encoding)
  }

  /** The response for a file in the static folder. */
  sendStaticFile(filename: string): Response {
    if (this.staticFolder === undefined)
      throw new Error('There is no static folder. Set the staticFolder option, and root on a blueprint.')
    return sendFromDirectory(this.staticFolder, filename, { maxAge: this.getSendFileMaxAge(filename) })
  }

  /** Seconds for which browsers may keep a file. Override it to decide by name. */
  getSendFileMaxAge(_filename: string | undefined): number | undefined {
    return requireAppContext().app.config.SEND_FILE_MAX_AGE_DEFAULT ?? undefined
  }

  /** @internal Throws if it is too late to call the set-up method `method`. */
  checkSetUp(_method: string): void {}

  /** @internal Takes a route that has been declared here. */
  protected declare(_declaration: Declaration): void {}

  /** @internal The exceptions that `errorHandler` knows by code, beside the built-in ones. */
  protected get taughtExceptions(): ReadonlyMap<number, HTTPExceptionClass> | undefined {
    return undefined
  }

  /** @internal */
  protected addHook<Hook>(method: string, list: unknown[], hook: Hook): Hook {
    this.checkSetUp(method)
    if (typeof hook !== 'function')
      throw new TypeError(`${method} takes a function, not ${describeValue(hook)}.`)
    list.push(hook)
    return hook
  }

  #shortcut<Method extends string>(method: Method): RouteShortcut<Shared, Locals, Prefix, Method> {
    const shortcut = (rule: string, ...rest: unknown[]): RouteHandle<unknown> => {
      const hasOptions = rest.length > 1 && typeof rest[0] !== 'function'
      const [options, ...views] = (hasOptions ? rest : [{}, ...rest]) as [
        RouteOptions | undefined,
        ViewFunction,
      ]
      if (options?.methods !== undefined) {
        throw new TypeError(
          `${method === '*' ? 'all' : method.toLowerCase()}('${rule}') sets the method itself. For other methods, use route() with the methods option.`,
        )
      }
      return this.route(rule, { ...options, methods: [method] } as object, ...(views as [never]))
    }
    return shortcut as RouteShortcut<Shared, Locals, Prefix, Method>
  }
}

function folderIn(rootPath: string | undefined, folder: string | URL | null): string | undefined {
  if (folder === null) return undefined
  const path = toPath(folder)
  return rootPath === undefined && !isAbsolute(path) ? undefined : resolve(rootPath ?? '', path)
}
