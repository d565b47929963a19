import { basename, isAbsolute, join } from 'node:path'
import {
  Aborter,
  type ClientOptions,
  type FetchHandler,
  FileCache,
  type HTTPExceptionClass,
  Request,
  type RequestInput,
  Response,
  type RunningServer,
  UrlMap,
  type WsgiApp,
} from '@ampoule/toolkit'
import { type Command, createGroup } from '../commands/group.js'
import { CliRunner } from '../commands/runner.js'
import { Config } from '../config/config.js'
import { AppContext } from '../context/contexts.js'
import { g } from '../context/proxies.js'
import { currentContext } from '../context/storage.js'
import { runInContext } from '../context/teardown.js'
import { nameFromRoot, readResource, resolveRoot, toPath } from '../files/resources.js'
import { ErrorHandlers } from '../hooks/error-handlers.js'
import type { ShellContextProcessor, TeardownHook } from '../hooks/hooks.js'
import { JSONProvider } from '../json/provider.js'
import { createLogger, type Logger } from '../logging/logger.js'
import { report } from '../reporting.js'
import { SecureCookieSessionInterface } from '../sessions/cookie.js'
import type { SessionStore as SessionStoreFor } from '../sessions/interface.js'
import { Signer } from '../sessions/signer.js'
import { createAppSignals, type AppSignals as SignalsWith } from '../signals/app-signals.js'
import type { Signal } from '../signals/signal.js'
import { createTemplateEnvironment, type TemplateEnvironment } from '../templating/app-environment.js'
import { AppClient } from '../testing/client.js'
import type { ViewFunction } from '../view.js'
import type { AnyBlueprint } from './blueprint.js'
import { mountBlueprint } from './blueprint-setup.js'
import { createFetch, runInTestRequest } from './entry-points.js'
import { handleRequest } from './handling/lifecycle.js'
import { BaseApp, DEFAULT_STEPS } from './handling/steps.js'
import { checkTimeout } from './handling/timeout.js'
import { shutDown, startUp } from './lifespan.js'
import { linkMiddleware, MAX_REENTRIES, offerErrorPages, watchForLoop } from './middleware-links.js'
import { type ObserveRequest, Observers } from './observers.js'
import { type AmpouleOptions, checkAppMembers, checkAppOptions, type RegistrationOptions } from './options.js'
import { type Declaration, StaticDeclaration } from './routes/declaration.js'
import type { Route } from './routes/route.js'
import { RouteTable } from './routes/route-table.js'
import type { RouteHandle } from './routes/types.js'
import {
  buildUrl,
  type TargetWithoutValues,
  type UrlBuildErrorHandler,
  type UrlForArguments,
  type UrlForOptions,
} from './routes/url-for.js'
import { type RunOptions, runApp } from './run.js'
import {
  type TemplateFunctionArguments,
  templateContextOf,
  templateFunctionOf,
} from './template-functions.js'

/** What extensions keep on an app, each under its own name. Type yours by interface augmentation. */
export interface Extensions {
  [name: string]: unknown
}

/** What `app.sessionInterface` needs: a `SessionInterface`, or any object with `openSession` and `saveSession`. */
export interface SessionStore extends SessionStoreFor<Ampoule> {}

/** The signals that an app sends. Each receiver runs inside the context that sent it. */
export interface AppSignals extends SignalsWith<Signal<Ampoule>> {}

/** A web application: its routes, hooks, error handlers and config. Apps share nothing with each other. */
export class Ampoule extends BaseApp {
  /** A subclass may set these static fields, to choose the parts of each of its apps. */
  static requestClass: typeof Request = Request
  static responseClass: typeof Response = Response
  static configClass: typeof Config = Config
  static aborterClass: typeof Aborter = Aborter
  static urlMapClass: typeof UrlMap = UrlMap
  static jsonProviderClass: new (app: Ampoule) => JSONProvider = JSONProvider
  /** One store for all the apps of the class. Unset, each app has a cookie store of its own. */
  static sessionInterface: SessionStore | undefined

  declare readonly rootPath: string
  readonly name: string
  readonly instancePath: string
  readonly staticUrlPath: string | undefined
  readonly subdomainMatching: boolean | undefined
  readonly config: Config
  readonly urlMap: UrlMap
  /** Each view by its endpoint. */
  readonly viewFunctions: Record<string, ViewFunction | undefined> = Object.create(null)
  /** The registered blueprints by their dotted names. */
  readonly blueprints = new Map<string, AnyBlueprint>()
  readonly extensions: Extensions = {}
  readonly signals: AppSignals = createAppSignals((error) => report(this, error, 'A signal receiver failed'))
  /** What `abort` uses. Teach it your own codes with `app.aborter.register(YourException)`. */
  readonly aborter: Aborter = new (this.constructor as typeof Ampoule).aborterClass()
  /** Tried in turn when `urlFor` can't build a URL. Push yours onto it. */
  readonly urlBuildErrorHandlers: UrlBuildErrorHandler[] = []
  /** Each gives fields for every log record, when it is written. Push yours onto it. */
  readonly logFieldProviders: (() => Record<string, unknown> | undefined)[] = []
  /** What requests are made of. Assign a subclass, here or as a static field of your app class. */
  requestClass: typeof Request = (this.constructor as typeof Ampoule).requestClass
  /** What views' results are made into. Assign a subclass, here or as a static field of your app class. */
  responseClass: typeof Response = (this.constructor as typeof Ampoule).responseClass
  json: JSONProvider
  sessionInterface: SessionStore =
    (this.constructor as typeof Ampoule).sessionInterface ?? new SecureCookieSessionInterface()
  #wsgiApp: WsgiApp = (environ, startResponse) => {
    if (!this.#hasServed) this.#endSetUp()
    this.#readsOfWsgiApp = 0
    return handleRequest(this, environ, startResponse)
  }
  /** Answers what `fetch` takes, with no socket. It is bound, so it can be passed on. */
  readonly fetch: FetchHandler = createFetch(this)
  /** @internal */
  readonly routeTable: RouteTable = new RouteTable(this)
  /** @internal */
  readonly fileCache = new FileCache()
  #hasServed = false
  /** How often `wsgiApp` has been read since a request last got through the middleware. */
  #readsOfWsgiApp = 0
  #observers: Observers | undefined
  #logger: Logger | undefined
  #jinjaEnv: TemplateEnvironment | undefined
  #cli: Command | undefined
  readonly #shellContextProcessors: ShellContextProcessor[] = []
  readonly #loggedAdvice = new Set<string>()

  /** `root` is `import.meta.url`: `templates/` and `static/` are beside that file. */
  constructor(root: string | URL, options: AmpouleOptions = {}) {
    super(resolveRoot(root), options)
    checkAppOptions(options, new.target !== Ampoule)
    this.name = options.name ?? nameFromRoot(root)
    this.instancePath = toPath(options.instancePath ?? join(this.rootPath, 'instance'))
    if (!isAbsolute(this.instancePath))
      throw new Error(`instancePath must be absolute, and '${this.instancePath}' is not.`)
    this.subdomainMatching = options.subdomainMatching
    this.config = new new.target.configClass(
      options.instanceRelativeConfig ? this.instancePath : this.rootPath,
    )
    this.urlMap = new new.target.urlMapClass([], { hostMatching: options.hostMatching })
    this.json = new new.target.jsonProviderClass(this)
    offerErrorPages([this, this.#wsgiApp], (environ, startResponse, error) => {
      if (!this.#hasServed) this.#endSetUp()
      this.#readsOfWsgiApp = 0
      // After-hooks may count on before-hooks, which a refusal skips. So they run only if the app has a page to show.
      const sendPage: WsgiApp = (seen, start) =>
        this.#mayHandle(error) ? handleRequest(this, seen, start, error) : error.wsgiApp(seen, start)
      return (this.#observers?.around(sendPage) ?? sendPage)(environ, startResponse)
    })
    this.staticUrlPath = this.staticFolder && (options.staticUrlPath ?? `/${basename(this.staticFolder)}`)
    if (this.staticUrlPath === undefined) return
    if (Boolean(options.staticHost) !== this.urlMap.hostMatching) {
      throw new Error('hostMatching and staticHost go together. Set both, or set staticFolder to null.')
    }
    this.routeTable.add(new StaticDeclaration(this, this.staticUrlPath, options.staticHost), {
      mount: this.routeTable.root,
    })
  }

  /** The app as a gateway function. Wrap it in middleware: `app.wsgiApp = middleware(app.wsgiApp)`. */
  get wsgiApp(): WsgiApp {
    return ++this.#readsOfWsgiApp > MAX_REENTRIES ? watchForLoop(this.#wsgiApp) : this.#wsgiApp
  }

  set wsgiApp(wsgiApp: WsgiApp) {
    linkMiddleware(this, wsgiApp)
    this.#wsgiApp = this.#observers?.around(wsgiApp) ?? wsgiApp
  }

  /** Calls `observe` as each request arrives, outside all of the app's middleware, even what is added later. */
  observeRequests(observe: ObserveRequest): void {
    this.checkSetUp('observeRequests')
    if (!this.#observers) {
      this.#observers = new Observers(this)
      this.#wsgiApp = this.#observers.around(this.#wsgiApp)
    }
    this.#observers.factories.push(observe)
  }

  /** The config's `DEBUG`. */
  get debug(): boolean {
    return this.config.DEBUG
  }

  set debug(debug: boolean) {
    this.config.DEBUG = debug
  }

  /** The config's `TESTING`. */
  get testing(): boolean {
    return this.config.TESTING
  }

  set testing(testing: boolean) {
    this.config.TESTING = testing
  }

  /** The config's `SECRET_KEY`. */
  get secretKey(): Config['SECRET_KEY'] {
    return this.config.SECRET_KEY
  }

  set secretKey(secretKey: Config['SECRET_KEY']) {
    this.config.SECRET_KEY = secretKey
  }

  /** A pino logger, made on first use: readable in debug mode, JSON otherwise. Assign your own to replace it. */
  get logger(): Logger {
    this.#logger ??= createLogger(this)
    return this.#logger
  }

  set logger(logger: Logger) {
    this.#logger = logger
  }

  /** What `logFieldProviders` give at this moment. It is the `mixin` for a pino logger of your own. */
  logFields(): Record<string, unknown> {
    const fields = {}
    for (const provide of this.logFieldProviders) Object.assign(fields, provide())
    return fields
  }

  /** The templates' filters, tests, globals and options. */
  get jinjaEnv(): TemplateEnvironment {
    this.#jinjaEnv ??= this.createJinjaEnvironment()
    return this.#jinjaEnv
  }

  /** Makes `jinjaEnv`, on its first use. Override it to change the environment, or to give another. */
  createJinjaEnvironment(): TemplateEnvironment {
    return createTemplateEnvironment(this)
  }

  /** The app's own commands, which `ampoule` runs in an app context: a commander `Command`, made on first use. */
  get cli(): Command {
    this.#cli ??= createGroup('ampoule')
    return this.#cli
  }

  /** Every route, in the order added. */
  get routes(): readonly Route[] {
    return this.routeTable.routes
  }

  /** Adds the routes, hooks and handlers of `blueprint`. */
  registerBlueprint(blueprint: AnyBlueprint, options: RegistrationOptions = {}): void {
    this.checkSetUp('registerBlueprint')
    mountBlueprint(this, blueprint, options)
  }

  /** Gives a view to the rules that name `endpoint` and have none. */
  endpoint<Params>(endpoint: string, view: ViewFunction<Params>): void {
    this.viewFunctions[endpoint] = this.addHook('endpoint', [], view as ViewFunction)
  }

  /** Runs `hook` when an app context ends: after a request's own teardown, and after `appContext` and commands. */
  teardownAppContext<Hook extends TeardownHook>(hook: Hook): Hook {
    return this.addHook('teardownAppContext', this.hooks.teardownAppContext, hook)
  }

  /** Flask's spelling of `teardownAppContext`. */
  teardownAppcontext<Hook extends TeardownHook>(hook: Hook): Hook {
    return this.teardownAppContext(hook)
  }

  /** Runs `hook` in an app context before a server starts to listen. If it throws, the server doesn't start. */
  onStartup(hook: () => unknown): void {
    this.addHook('onStartup', this.hooks.startup, hook)
  }

  /** Runs `hook` in an app context after a server's last request, the last added first. */
  onShutdown(hook: () => unknown): void {
    this.addHook('onShutdown', this.hooks.shutdown, hook)
  }

  /** Puts the names that `processor` gives in the scope of `ampoule shell`. */
  shellContextProcessor<Hook extends ShellContextProcessor>(processor: Hook): Hook {
    return this.addHook('shellContextProcessor', this.#shellContextProcessors, processor)
  }

  /** The names in the scope of `ampoule shell`. */
  async makeShellContext(): Promise<Record<string, unknown>> {
    const names: Record<string, unknown> = { app: this, g }
    for (const processor of this.#shellContextProcessors) Object.assign(names, await processor())
    return names
  }

  /** Adds a filter to the templates. */
  templateFilter(...given: TemplateFunctionArguments): void {
    this.#addToTemplates('templateFilter', this.jinjaEnv.filters, given)
  }

  /** Adds a test to the templates. */
  templateTest(...given: TemplateFunctionArguments): void {
    this.#addToTemplates('templateTest', this.jinjaEnv.tests, given)
  }

  /** Adds a global function to the templates. */
  templateGlobal(...given: TemplateFunctionArguments): void {
    this.#addToTemplates('templateGlobal', this.jinjaEnv.globals, given)
  }

  /** `context` on top of what the context processors give. */
  updateTemplateContext(context: Record<string, unknown>): Record<string, unknown> {
    return templateContextOf(this, context)
  }

  /** @internal The folders that templates are looked up in: the app's, then those of its blueprints. */
  templateFolders(): string[] {
    const folders = [this, ...this.blueprints.values()].flatMap(({ templateFolder }) => templateFolder ?? [])
    return [...new Set(folders)]
  }

  /** `urlFor` for this app, for a route that needs no values. Outside a request it needs `SERVER_NAME`. */
  urlFor<Values = unknown>(target: TargetWithoutValues<Values>): string
  /** `urlFor` for this app. Outside a request it needs `SERVER_NAME`. */
  urlFor<Values = unknown>(
    target: string | RouteHandle<Values>,
    ...rest: UrlForArguments<NoInfer<Values>>
  ): string
  urlFor(target: string | RouteHandle<unknown>, values?: object, options: UrlForOptions = {}): string {
    return buildUrl(this, target, values ?? {}, options)
  }

  /** Makes and checks tokens with `SECRET_KEY`. They are good for `purpose` alone, such as `'password-reset'`. */
  signer<Value = unknown>(purpose: string): Signer<Value> {
    return new Signer(this.config, purpose)
  }

  /** Logs an error that nothing handled, with the request's method and path. */
  logException(error: Error, message = 'Unhandled error'): void {
    const environ = currentContext()?.request?.environ
    const where = environ && { method: environ.method, path: environ.scriptName + environ.pathInfo }
    this.logger.error(
      { err: error, ...where },
      where ? `${message} on ${where.method} ${where.path}` : message,
    )
  }

  override getSendFileMaxAge(_filename: string | undefined): number | undefined {
    return this.config.SEND_FILE_MAX_AGE_DEFAULT ?? undefined
  }

  /** Reads a file in the instance folder: as bytes, or with an encoding as text. */
  openInstanceResource(name: string | URL): Buffer
  openInstanceResource(name: string | URL, encoding: BufferEncoding): string
  openInstanceResource(name: string | URL, encoding?: BufferEncoding): Buffer | string {
    return readResource(this.instancePath, name, encoding)
  }

  /** Runs `work` with `currentApp` and a new `g`, and gives its result. */
  appContext<T>(work: () => T): T {
    const outer = currentContext()
    return runInContext(new AppContext(this, outer?.app === this ? outer.requestContext : undefined), work)
  }

  /** Runs `work` as if during a request for `url`, without any hook but teardown, and gives its result. */
  testRequestContext<T>(url: string | URL, options: RequestInput, work: () => T): T
  testRequestContext<T>(url: string | URL, work: () => T): T
  testRequestContext<T>(url: string | URL, ...rest: [RequestInput, () => T] | [() => T]): T {
    return rest.length === 1 ? runInTestRequest(this, url, {}, rest[0]) : runInTestRequest(this, url, ...rest)
  }

  /** A client that sends requests to this app, with no socket. */
  testClient(options?: ClientOptions): AppClient {
    return new AppClient(this, options)
  }

  /** Runs the app's own commands in this process, and captures what they print. */
  testCliRunner(): CliRunner {
    return new CliRunner(this)
  }

  /** Serves the app, prints its address, and shuts down cleanly on SIGINT and SIGTERM. */
  run(options: RunOptions = {}): Promise<RunningServer> {
    return runApp(this, options)
  }

  /** Runs the `onStartup` hooks. Servers call it. */
  startup(): Promise<void> {
    return startUp(this)
  }

  /** Runs the `onShutdown` hooks. Servers call it. A hook still running when `deadline` aborts is logged and left. */
  shutdown(deadline?: AbortSignal): Promise<void> {
    return shutDown(this, deadline)
  }

  /** @internal Logs `advice` the first time that it is given. */
  logAdvice(advice: string): void {
    if (this.#loggedAdvice.has(advice)) return
    this.#loggedAdvice.add(advice)
    this.logger.warn(advice)
  }

  /** @internal */
  override checkSetUp(method: string): void {
    if (!this.#hasServed) return
    throw new Error(
      `${method} was called after the app had handled its first request, so some requests would not see it. Finish all set-up before serving, in the app factory or an onStartup hook.`,
    )
  }

  /** @internal */
  protected override declare(declaration: Declaration): void {
    this.routeTable.add(declaration, { mount: this.routeTable.root })
  }

  /** @internal */
  protected override get taughtExceptions(): ReadonlyMap<number, HTTPExceptionClass> {
    return this.aborter.mapping
  }

  #addToTemplates(method: string, table: Record<string, unknown>, given: TemplateFunctionArguments): void {
    this.checkSetUp(method)
    const [name, fn] = templateFunctionOf(given)
    table[name] = fn
  }

  /** Whether an override, or a handler of the app or of any blueprint, could take `error`. */
  #mayHandle(error: Error): boolean {
    const { root, mounts } = this.routeTable
    return (
      this.handleUserException !== DEFAULT_STEPS.handleUserException ||
      this.handleHttpException !== DEFAULT_STEPS.handleHttpException ||
      [root, ...mounts.values()].some(({ pipeline }) => ErrorHandlers.find(pipeline.errorHandlers, error))
    )
  }

  #endSetUp(): void {
    const timeout = this.config.VIEW_TIMEOUT
    if (timeout !== undefined && timeout !== null) checkTimeout('VIEW_TIMEOUT', timeout)
    checkAppMembers(this)
    this.#hasServed = true
    this.routeTable.seal()
    if (this.routeTable.hasSubdomains && !this.config.SERVER_NAME) {
      this.logAdvice('Routes with a subdomain match nothing until SERVER_NAME is set in the config.')
    }
    if (!this.debug) return
    for (const { rule } of this.routes) {
      const meant = rule.replace(/\/:([A-Za-z_]\w*)/g, '/<$1>')
      if (meant !== rule)
        this.logAdvice(`The rule '${rule}' matches its colon literally. For a variable, write '${meant}'.`)
    }
  }
}
