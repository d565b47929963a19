import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec'

/** A JSON Schema, of the 2020-12 draft. */
export type JsonSchema = Record<string, unknown>

/** A schema of a library. */
export type LibrarySchema = StandardSchemaV1 | StandardJSONSchemaV1

/** One response of a route: the schema of its JSON body, a description, or both. */
export type OpenApiResponse =
  LibrarySchema | string | { description?: string; schema?: LibrarySchema; mimetype?: string }

/** The names of security schemes that together let a request in, each with its scopes. */
type SecurityRequirement = Record<string, readonly string[]>

/** What a route may say of itself in the document. */
export interface OpenApiRouteOptions {
  summary?: string
  description?: string
  /** By default, the name of its blueprint. */
  tags?: readonly string[]
  /** By status, by a range such as `4XX`, or `default`. They are described, and not checked. */
  responses?: Readonly<Record<number | string, OpenApiResponse>>
  /** By default, it is made from the endpoint. */
  operationId?: string
  deprecated?: boolean
  /** In the place of the document's `security`. An empty list means that the route is open. */
  security?: readonly SecurityRequirement[]
  /** Leaves the route out of the document. */
  hidden?: boolean
}

/** The options of `OpenApi`. */
export interface OpenApiOptions {
  /** By default, the app's name. */
  title?: string
  /** The version of your API: `0.0.0` by default. */
  version?: string
  description?: string
  /** By default, wherever the app is mounted. */
  servers?: readonly { url: string; description?: string }[]
  /** OpenAPI's security scheme objects, by name. */
  securitySchemes?: Readonly<Record<string, object>>
  /** The ways in, for routes that name none of their own. */
  security?: readonly SecurityRequirement[]
  /** Where the document is served: `/openapi.json` by default, and `null` for nowhere. */
  documentPath?: string | null
  /** Where the docs page is served: `/docs` by default, and `null` for nowhere. */
  docsPath?: string | null
  /** Serves Swagger UI at `docsPath`, where people can try requests. The app must have swagger-ui-dist installed. */
  swaggerUi?: boolean
  /** Converts the schemas of a library that lacks Standard JSON Schema. Requests are `input`, and responses `output`. */
  toJsonSchema?(schema: StandardSchemaV1, io: 'input' | 'output'): object | undefined
}

/** A variable of the path, or a key of the query. */
export interface Parameter {
  name: string
  in: 'path' | 'query'
  required: boolean
  description?: string
  schema: JsonSchema
}

/** Bodies by their media type. */
export type Content = Record<string, { schema?: JsonSchema }>

/** One method of one path. */
export interface Operation extends Omit<OpenApiRouteOptions, 'responses' | 'hidden'> {
  operationId: string
  parameters?: Parameter[]
  requestBody?: { required: boolean; content: Content }
  responses: Record<string, { description: string; content?: Content }>
}

/** An OpenAPI 3.1 document. */
export type OpenApiDocument = {
  openapi: string
  info: { title: string; version: string; description?: string }
  servers?: OpenApiOptions['servers']
  security?: OpenApiOptions['security']
  paths: Record<string, Record<string, Operation>>
  components: { schemas: Record<string, JsonSchema>; securitySchemes?: OpenApiOptions['securitySchemes'] }
}
