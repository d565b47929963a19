import { existsSync } from 'node:fs'
import { basename, isAbsolute } from 'node:path'
import { type Command, createGroup, mountCommands } from '../commands/group.js'
import { resolveRoot, toPath } from '../files/resources.js'
import {
  type ErrorClass,
  type ErrorHandler,
  ErrorHandlers,
  type HandledError,
} from '../hooks/error-handlers.js'
import { checkGuards, type Guard, type LocalsOf } from '../hooks/guards.js'
import type {
  AfterRequestHook,
  BeforeRequestHook,
  ContextProcessor,
  TeardownHook,
  UrlDefaultsHook,
  UrlValuePreprocessor,
} from '../hooks/hooks.js'
import type { Ampoule } from './ampoule.js'
import type { BlueprintSetupState } from './blueprint-setup.js'
import { type BlueprintOptions, checkBlueprintOptions, type RegistrationOptions } from './options.js'
import type { Declaration } from './routes/declaration.js'
import { Scaffold } from './scaffold.js'
import { type TemplateFunctionArguments, templateFunctionOf } from './template-functions.js'

/** Routes, hooks and handlers that are declared apart from any app, and then registered on one or several. */
export class Blueprint<
  Prefix extends string = '',
  Subdomain extends string = '',
  const Guards extends readonly Guard[] = readonly Guard[],
> extends Scaffold<`${Prefix}${Subdomain}`, LocalsOf<Guards>, Prefix> {
  readonly name: string
  readonly urlPrefix: string | undefined
  readonly subdomain: string | undefined
  /** @internal */
  readonly options: BlueprintOptions
  /** @internal */
  readonly ownGuards: readonly Guard[]
  /** @internal What registering does, in the order declared. */
  readonly steps: ((state: BlueprintSetupState) => void)[] = []
  /** @internal */
  readonly children: [blueprint: AnyBlueprint, options: RegistrationOptions][] = []
  /** @internal */
  isRegistered = false
  #cli: Command | undefined

  constructor(name: string, options: BlueprintOptions<Prefix, Subdomain, Guards> = {}) {
    super(rootOf(name, options, new.target !== Blueprint), options)
    checkBlueprintName(name)
    this.ownGuards = checkGuards(`the blueprint '${name}'`, options.guards)
    this.name = name
    this.options = options
    this.urlPrefix = options.urlPrefix
    this.subdomain = options.subdomain
    const { staticFolder } = this
    if (staticFolder !== undefined && (options.staticFolder !== undefined || existsSync(staticFolder))) {
      this.record((state) => {
        // With no prefix, the usual path is the app's own.
        const base = state.urlPrefix || state.subdomain ? '' : `/${state.name}`
        state.addStaticRoute(options.staticUrlPath ?? `${base}/${basename(staticFolder)}`)
      })
    }
  }

  /** The blueprint's commands: a commander `Command`, made on first use. */
  get cli(): Command {
    if (this.#cli) return this.#cli
    this.checkSetUp('cli')
    const group = createGroup()
    this.record((state) => mountCommands(group, state))
    this.#cli = group
    return group
  }

  /** Nests `child`: its prefix, subdomain and name go inside this one's, and this one's hooks and handlers cover it. */
  registerBlueprint(child: AnyBlueprint, options: RegistrationOptions = {}): void {
    this.checkSetUp('registerBlueprint')
    if (child === (this as AnyBlueprint))
      throw new Error(`The blueprint '${this.name}' can't be registered on itself.`)
    this.children.push([child, options])
  }

  /** Puts this blueprint's error handlers before all of the app's. One for 500 then takes every unexpected error. */
  claimErrors(): void {
    this.checkSetUp('claimErrors')
    this.hooks.errorHandlers.comesFirst = true
  }

  /** Calls `step` each time that the blueprint is registered. */
  record(step: (state: BlueprintSetupState) => void): void {
    this.addHook('record', this.steps, step)
  }

  /** Calls `step` the first time that the blueprint is registered on each app. */
  recordOnce(step: (state: BlueprintSetupState) => void): void {
    this.addHook('recordOnce', [], step)
    this.record((state) => state.firstRegistration && step(state))
  }

  /** `beforeRequest` for the whole app. */
  beforeAppRequest<Hook extends BeforeRequestHook>(hook: Hook): Hook {
    return this.#onApp('beforeAppRequest', hook, (app) => app.beforeRequest(hook))
  }

  /** `afterRequest` for the whole app. */
  afterAppRequest<Hook extends AfterRequestHook>(hook: Hook): Hook {
    return this.#onApp('afterAppRequest', hook, (app) => app.afterRequest(hook))
  }

  /** `teardownRequest` for the whole app. */
  teardownAppRequest<Hook extends TeardownHook>(hook: Hook): Hook {
    return this.#onApp('teardownAppRequest', hook, (app) => app.teardownRequest(hook))
  }

  /** `urlValuePreprocessor` for the whole app. */
  appUrlValuePreprocessor<Hook extends UrlValuePreprocessor>(hook: Hook): Hook {
    return this.#onApp('appUrlValuePreprocessor', hook, (app) => app.urlValuePreprocessor(hook))
  }

  /** `urlDefaults` for the whole app. */
  appUrlDefaults<Hook extends UrlDefaultsHook>(hook: Hook): Hook {
    return this.#onApp('appUrlDefaults', hook, (app) => app.urlDefaults(hook))
  }

  /** `contextProcessor` for the whole app. */
  appContextProcessor<Hook extends ContextProcessor>(processor: Hook): Hook {
    return this.#onApp('appContextProcessor', processor, (app) => app.contextProcessor(processor))
  }

  /** `errorHandler` for the whole app. */
  appErrorHandler<Key extends number | ErrorClass>(
    codeOrClass: Key,
    handler: ErrorHandler<HandledError<Key>>,
  ): void {
    // A wrong key is refused here, where the mistake is, and not when the blueprint is registered.
    new ErrorHandlers().add(codeOrClass, handler as ErrorHandler)
    this.#onApp('appErrorHandler', handler, (app) => app.errorHandler(codeOrClass, handler))
  }

  /** Adds a filter to the app's templates. */
  appTemplateFilter(...given: TemplateFunctionArguments): void {
    this.#onApp('appTemplateFilter', templateFunctionOf(given)[1], (app) => app.templateFilter(...given))
  }

  /** Adds a test to the app's templates. */
  appTemplateTest(...given: TemplateFunctionArguments): void {
    this.#onApp('appTemplateTest', templateFunctionOf(given)[1], (app) => app.templateTest(...given))
  }

  /** Adds a global function to the app's templates. */
  appTemplateGlobal(...given: TemplateFunctionArguments): void {
    this.#onApp('appTemplateGlobal', templateFunctionOf(given)[1], (app) => app.templateGlobal(...given))
  }

  /** @internal */
  override checkSetUp(method: string): void {
    if (!this.isRegistered) return
    throw new Error(
      `${method} was called on the blueprint '${this.name}' after it had been registered, so the app would not see it. Finish setting a blueprint up before registerBlueprint.`,
    )
  }

  /** @internal */
  protected override declare(declaration: Declaration): void {
    if (declaration.isExplicit && declaration.endpoint.includes('.')) {
      throw new Error(
        `The endpoint '${declaration.endpoint}' has a dot, which is kept for the names of blueprints. Use another character.`,
      )
    }
    this.steps.push((state) => state.app.routeTable.add(declaration, state))
  }

  #onApp<Hook>(method: string, hook: Hook, register: (app: Ampoule) => unknown): Hook {
    this.addHook(method, [], hook)
    this.recordOnce(({ app }) => register(app))
    return hook
  }
}

/** A blueprint with whatever prefix and guards: all of it but the methods whose types depend on those. */
export type AnyBlueprint = Omit<
  Blueprint,
  'get' | 'post' | 'put' | 'patch' | 'delete' | 'all' | 'route' | 'addUrlRule' | 'websocket'
>

/** Throws unless `name` can be a part of an endpoint. */
export function checkBlueprintName(name: string): void {
  if (typeof name === 'string' && name !== '' && !name.includes('.')) return
  throw new Error(
    `A blueprint's name must not be empty or have a dot, and '${name}' is or has. To nest, use registerBlueprint.`,
  )
}

function rootOf(name: string, options: BlueprintOptions, isSubclass: boolean): string | undefined {
  if (typeof options !== 'object') {
    throw new TypeError(
      `A blueprint takes a name and options: new Blueprint('${name}', { root: import.meta.url }).`,
    )
  }
  checkBlueprintOptions(options, isSubclass)
  if (options.root !== undefined) return resolveRoot(options.root)
  if (
    [options.staticFolder, options.templateFolder].some((folder) => folder && !isAbsolute(toPath(folder)))
  ) {
    throw new Error(
      `The folders of the blueprint '${name}' are relative to its root. Give it the option root: import.meta.url.`,
    )
  }
  return undefined
}
