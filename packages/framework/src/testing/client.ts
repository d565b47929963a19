import {
  type Application,
  Client,
  type ClientOptions,
  checkOptions,
  createEnviron,
  type Environ,
  Headers,
  type MaybePromise,
  type OptionNames,
  type RequestInput,
  Response,
} from '@ampoule/toolkit'
import type { RequestContext } from '../context/contexts.js'
import { KEEP_CONTEXT, reopen, requireRequestContext } from '../context/storage.js'
import type { Session } from '../sessions/session.js'

/** What an app says of the test requests that are made for it. */
export interface TestSettings {
  readonly config: {
    readonly SERVER_NAME?: string | null | undefined
    readonly APPLICATION_ROOT: string
    readonly PREFERRED_URL_SCHEME: string
  }
  readonly json: { dumps(value: unknown): string }
}

/** What the client needs of an app. */
type TestedApp = Application &
  TestSettings & {
    testRequestContext<T>(url: string, options: RequestInput, work: () => T): T
  }

/** The request whose session `sessionTransaction` opens. */
type TransactionOptions = Pick<
  RequestInput,
  'baseUrl' | 'subdomain' | 'urlScheme' | 'remoteAddr' | 'headers'
> & { url?: string }

const CLIENT_OPTIONS: OptionNames<ClientOptions> = {
  baseUrl: true,
  headers: true,
  remoteAddr: true,
  useCookies: true,
  tls: true,
}
const TRANSACTION_OPTIONS: OptionNames<TransactionOptions> = {
  url: true,
  baseUrl: true,
  subdomain: true,
  urlScheme: true,
  remoteAddr: true,
  headers: true,
}

/** The client that `app.testClient()` gives: it can also edit the session and look into the last request. */
export class AppClient extends Client {
  readonly #app: TestedApp
  readonly #options: ClientOptions
  #lastContext: RequestContext | undefined

  constructor(app: TestedApp, options: ClientOptions = {}) {
    checkOptions('A test client', options, CLIENT_OPTIONS)
    super(app, options)
    this.#app = app
    this.#options = { ...options }
  }

  /** Opens the session that a request to `url` would have, lets `edit` read or change it, and saves it. */
  async sessionTransaction<T>(
    edit: (session: Session) => MaybePromise<T>,
    options: TransactionOptions = {},
  ): Promise<T> {
    if (this.#options.useCookies === false) {
      throw new TypeError(
        'sessionTransaction needs cookies, and this client was made with useCookies: false.',
      )
    }
    checkOptions('sessionTransaction', options, TRANSACTION_OPTIONS, { aliases: { path: 'url' } })
    const defaults = this.requestDefaults()
    const {
      url = '/',
      baseUrl = defaults.baseUrl,
      remoteAddr = defaults.remoteAddr,
      subdomain,
      urlScheme,
    } = options
    const headers = new Headers(this.#options.headers)
    headers.update(options.headers ?? {})
    const input = { baseUrl, subdomain, urlScheme, remoteAddr, headers }
    const { host, scriptName, pathInfo } = createEnviron(url, input)
    const path = scriptName + pathInfo
    headers.append('Cookie', this.cookieHeader(host, path))
    return this.#app.testRequestContext(url, input, async () => {
      const slot = requireRequestContext().openSessionSlot()
      const result = await edit(slot.get())
      const response = new Response()
      await slot.save(response)
      slot.seal()
      this.storeCookies(response.headers, host, path)
      return result
    })
  }

  /** Runs `inspect` in the context of the last request, where `request`, `session` and `g` are as it left them. */
  withLastContext<T>(inspect: () => T): T {
    if (!this.#lastContext)
      throw new Error('There is no context to look into: send a request to the app first.')
    return reopen(this.#lastContext, inspect)
  }

  protected override requestDefaults(): Pick<RequestInput, 'baseUrl' | 'remoteAddr' | 'dumpJson'> {
    return withAppDefaults(this.#app, super.requestDefaults())
  }

  protected override prepareEnviron(environ: Environ): void {
    this.#lastContext = undefined
    const keep = (context: RequestContext): void => {
      this.#lastContext = context
    }
    Object.assign(environ, { [KEEP_CONTEXT]: keep })
  }
}

/** `options` with the base URL and the JSON provider that the app has now, unless they give their own. */
export function withAppDefaults({ config, json }: TestSettings, options: RequestInput): RequestInput {
  const root = config.APPLICATION_ROOT.replace(/^\/?/, '/')
  return {
    ...options,
    baseUrl:
      options.baseUrl ?? `${config.PREFERRED_URL_SCHEME}://${config.SERVER_NAME || 'localhost'}${root}`,
    dumpJson: options.dumpJson ?? ((value) => json.dumps(value)),
  }
}
