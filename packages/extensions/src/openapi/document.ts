import type { Ampoule, Route } from 'ampoule'
import { checkOptions, type OptionNames } from 'ampoule/toolkit'
import { Components } from './components.js'
import { convert } from './convert.js'
import { mergeOperations, operationOf, type SchemaSource } from './operation.js'
import { pathParametersOf, templateOf } from './path.js'
import type { OpenApiDocument, OpenApiOptions, OpenApiRouteOptions, Operation } from './types.js'

/** The methods that OpenAPI 3.1 has a place for. */
const METHODS: readonly string[] = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS', 'TRACE']

const ROUTE_OPTIONS: OptionNames<OpenApiRouteOptions> = {
  summary: true,
  description: true,
  tags: true,
  responses: true,
  operationId: true,
  deprecated: true,
  security: true,
  hidden: true,
}

/** The document for the routes that `app` has now. */
export function buildDocument(app: Ampoule, options: OpenApiOptions): OpenApiDocument {
  const { title = app.name, version = '0.0.0', description, servers, security, securitySchemes } = options
  const builder = new PathsBuilder(app, options)
  for (const route of app.routes.filter(isDescribed)) {
    checkOptions(`The route '${route.rule}'`, route.options, ROUTE_OPTIONS, { nearMissesOnly: true })
    for (const method of methodsOf(route)) builder.add(route, method)
  }
  const document: OpenApiDocument = {
    openapi: '3.1.0',
    info: { title, version, description },
    servers,
    security,
    paths: builder.paths,
    components: { schemas: builder.components.schemas, securitySchemes },
  }
  // As a client gets it: with no undefined members, and sharing nothing with the routes.
  return JSON.parse(JSON.stringify(document))
}

function isDescribed(route: Route): boolean {
  const answersItself = !route.buildOnly && !route.alias && route.redirectTo === undefined
  return answersItself && !route.isStatic && !route.websocket && !route.options.hidden
}

/** Those that were asked for, without the `HEAD` and `OPTIONS` that come with them. */
function methodsOf({ options }: Route): string[] {
  const declared = Array.from(options.methods ?? [], (method) => method.toUpperCase())
  return METHODS.filter((method) => declared.includes(method))
}

class PathsBuilder {
  readonly paths: OpenApiDocument['paths'] = {}
  readonly components = new Components()
  readonly #app: Ampoule
  readonly #options: OpenApiOptions
  readonly #ids = new Set<string>()
  /** The first template of each shape. To OpenAPI, `/a/{x}` and `/a/{y}` are one path. */
  readonly #templates = new Map<string, string>()

  constructor(app: Ampoule, options: OpenApiOptions) {
    this.#app = app
    this.#options = options
  }

  add(route: Route, method: string): void {
    const key = method.toLowerCase()
    const template = this.#templateFor(route)
    this.paths[template] ??= {}
    const earlier = this.paths[template][key]
    const operationId =
      earlier?.operationId ?? this.#uniqueId(route.options.operationId ?? idOf(route, method))
    const described = operationOf(route, method, this.#sourceFor(route, operationId))
    const parameters = [...pathParametersOf(route, template), ...(described.parameters ?? [])]
    const operation: Operation = {
      operationId,
      ...described,
      parameters: parameters.length > 0 ? parameters : undefined,
    }
    // Rules that differ only in their converters, the names of their variables or their host share an operation.
    this.paths[template][key] = earlier ? mergeOperations(earlier, operation) : operation
  }

  #templateFor(route: Route): string {
    const own = templateOf(route)
    const shape = own.replace(/\{\w+\}/g, '{}')
    const first = this.#templates.get(shape) ?? own
    this.#templates.set(shape, first)
    return first
  }

  #uniqueId(stem: string): string {
    let id = stem
    for (let number = 2; this.#ids.has(id); number++) id = `${stem}${number}`
    this.#ids.add(id)
    return id
  }

  #sourceFor({ rule }: Route, operationId: string): SchemaSource {
    return {
      components: this.components.schemas,
      describe: (schema, io, role) => {
        try {
          return this.components.adopt(convert(schema, io, this.#options), pascalCase(operationId) + role)
        } catch (err) {
          const what = `the ${role.toLowerCase()} of '${rule}'`
          this.#app.logger.warn(
            { err },
            `The OpenAPI document can't describe ${what}, so it allows anything there`,
          )
          return {}
        }
      },
    }
  }
}

/** The endpoint, with the method if the route has several. A view with no name gives `getPostById`. */
function idOf(route: Route, method: string): string {
  if (/^[\w$.-]+$/.test(route.name)) {
    return methodsOf(route).length > 1 ? route.name + pascalCase(method.toLowerCase()) : route.name
  }
  const words = route.parts.map((part) => (part.type === 'literal' ? part.text : `by ${part.name}`))
  return method.toLowerCase() + (pascalCase(words.join(' ')) || 'Root')
}

function pascalCase(text: string): string {
  return text
    .split(/[^\p{L}\p{N}]+/u)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join('')
}
