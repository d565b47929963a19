import { Ampoule, type AppRequest, makeResponse, type Response, urlFor } from 'ampoule'
import { checkOptions, type OptionNames } from 'ampoule/toolkit'
import { buildDocument } from './document.js'
import { renderPage } from './page/page.js'
import { serveSwaggerUi } from './swagger-ui.js'
import type {
  JsonSchema,
  OpenApiDocument,
  OpenApiOptions,
  OpenApiResponse,
  OpenApiRouteOptions,
} from './types.js'

export type { JsonSchema, OpenApiDocument, OpenApiOptions, OpenApiResponse, OpenApiRouteOptions }

declare module 'ampoule' {
  interface RouteOptions extends OpenApiRouteOptions {}
}

const OPTION_NAMES: OptionNames<OpenApiOptions> = {
  title: true,
  version: true,
  description: true,
  servers: true,
  securitySchemes: true,
  security: true,
  documentPath: true,
  docsPath: true,
  swaggerUi: true,
  toJsonSchema: true,
}

/** The default page has no script, and loads nothing. */
const PAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"

/** Describes an app's routes in an OpenAPI 3.1 document, and serves that with a docs page. */
export class OpenApi {
  readonly #options: OpenApiOptions | undefined
  readonly #optionsByApp = new WeakMap<Ampoule, OpenApiOptions>()
  #latestApp: Ampoule | undefined

  constructor(app: Ampoule, options?: OpenApiOptions)
  constructor(options?: OpenApiOptions)
  constructor(first?: Ampoule | OpenApiOptions, options?: OpenApiOptions) {
    this.#options = first instanceof Ampoule ? options : (first ?? options)
    if (first instanceof Ampoule) this.initApp(first)
  }

  /** Adds the routes `openapi.document` and `openapi.docs`. `options` are laid over the constructor's, for this app. */
  initApp(app: Ampoule, options?: OpenApiOptions): void {
    const settings = { ...this.#options, ...options }
    checkOptions('OpenApi', settings, OPTION_NAMES, { aliases: { swagger: 'swaggerUi' } })
    const { documentPath = '/openapi.json', docsPath = '/docs', swaggerUi } = settings
    if (swaggerUi && docsPath !== null && documentPath === null) {
      throw new TypeError("Swagger UI loads the document from OpenApi's documentPath, so that can't be null.")
    }
    for (const name of ['title', 'version'] as const) {
      if (typeof (settings[name] ?? '') !== 'string')
        throw new TypeError(`OpenApi's ${name} must be a string.`)
    }
    this.#optionsByApp.set(app, settings)
    this.#latestApp = app
    app.extensions.openapi = this

    // No route can be added once a request has come, so one document does for all.
    let built: OpenApiDocument | undefined
    const documentFor = ({ scriptRoot }: AppRequest): OpenApiDocument => {
      built ??= this.document(app)
      return built.servers || !scriptRoot ? built : { ...built, servers: [{ url: encodeURI(scriptRoot) }] }
    }
    const showDocs = (request: AppRequest): Response => {
      const page = renderPage(
        documentFor(request),
        documentPath === null ? undefined : urlFor('openapi.document'),
      )
      return makeResponse(page, 200, { 'Content-Security-Policy': PAGE_POLICY })
    }
    if (documentPath !== null) {
      app.get(documentPath, { endpoint: 'openapi.document', hidden: true }, (_, request) =>
        documentFor(request),
      )
    }
    if (docsPath === null) return
    if (swaggerUi) serveSwaggerUi(app, docsPath, settings.title ?? app.name)
    else app.get(docsPath, { endpoint: 'openapi.docs', hidden: true }, (_, request) => showDocs(request))
  }

  /** The document for the routes that `app` has now. By default, that is the app of the latest `initApp`. */
  document(app: Ampoule | undefined = this.#latestApp): OpenApiDocument {
    const options = app && this.#optionsByApp.get(app)
    if (!app || !options) throw new Error('This OpenApi does not know the app. Call initApp(app) first.')
    return buildDocument(app, options)
  }
}
