import {
  Client,
  type ClientOptions,
  createEnviron,
  type Environ,
  Headers,
  type MaybePromise,
  type RequestInput,
  Response,
} from '@ampoule/toolkit'
import type { Ampoule } from '../app/ampoule.js'
import type { RequestContext } from '../context/contexts.js'
import { KEEP_CONTEXT, reopen, requireRequestContext } from '../context/storage.js'
import type { Session } from '../sessions/session.js'

/** The client that `app.testClient()` gives: it can also edit the session and look into the last request. */
export class AppClient extends Client {
  readonly #app: Ampoule
  readonly #options: ClientOptions
  #lastContext: RequestContext | undefined

  constructor(app: Ampoule, options: ClientOptions = {}) {
    const withBase = { ...options, baseUrl: options.baseUrl ?? baseUrlOf(app) }
    super(app, withBase)
    this.#app = app
    this.#options = withBase
  }

  /** Opens the session that a request to `url` would have, lets `edit` read or change it, and saves it. */
  async sessionTransaction<T>(
    edit: (session: Session) => MaybePromise<T>,
    options: Pick<RequestInput, 'baseUrl' | 'headers'> & { url?: string } = {},
  ): Promise<T> {
    if (this.#options.useCookies === false) {
      throw new TypeError(
        'sessionTransaction needs cookies, and this client was made with useCookies: false.',
      )
    }
    const { url = '/', baseUrl = this.#options.baseUrl } = options
    const headers = new Headers(this.#options.headers)
    headers.update(options.headers ?? {})
    const { host, scriptName, pathInfo } = createEnviron(url, { baseUrl, headers })
    const path = scriptName + pathInfo
    headers.append('Cookie', this.cookieHeader(host, path))
    return this.#app.testRequestContext(url, { baseUrl, headers }, async () => {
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

  protected override prepareEnviron(environ: Environ): void {
    this.#lastContext = undefined
    const keep = (context: RequestContext): void => {
      this.#lastContext = context
    }
    Object.assign(environ, { [KEEP_CONTEXT]: keep })
  }
}

function baseUrlOf({ config }: Ampoule): string {
  const root = config.APPLICATION_ROOT.replace(/^\/?/, '/')
  return `${config.PREFERRED_URL_SCHEME}://${config.SERVER_NAME || 'localhost'}${root}`
}
