import { STATUS_CODES } from 'node:http'
import type { Route } from 'ampoule'
import { takesNothing } from './convert.js'
import { isSchema, propertiesOf } from './json-schema.js'
import type { JsonSchema, LibrarySchema, OpenApiResponse, Operation, Parameter } from './types.js'

/** What an operation needs of the document that it is going into. */
export interface SchemaSource {
  readonly components: Record<string, JsonSchema>
  /** `schema` as it stands in the document. `role` tells the operation's schemas apart. */
  describe(schema: LibrarySchema, io: 'input' | 'output', role: string): JsonSchema
}

const STATUS = /^(?:[1-5](?:\d\d|XX)|default)$/

/** The operation for one method of `route`, but for its id and the variables of its path. */
export function operationOf(
  route: Route,
  method: string,
  source: SchemaSource,
): Omit<Operation, 'operationId'> {
  const { summary, description, deprecated, security, schema = {} } = route.options
  const { tags = route.blueprint === undefined ? undefined : [route.blueprint] } = route.options
  const body = method === 'GET' || method === 'HEAD' ? undefined : schema.body
  const responses = responsesOf(route, source)
  if (body || schema.query) responses[422] ??= { description: 'The request is not valid.' }
  return {
    summary,
    description,
    tags,
    deprecated,
    security,
    parameters: schema.query && queryParametersOf(source.describe(schema.query, 'input', 'Query'), source),
    requestBody: body && {
      required: !takesNothing(body),
      content: bodyContentOf(source.describe(body, 'input', 'Body'), source),
    },
    responses,
  }
}

function queryParametersOf(query: JsonSchema, { components }: SchemaSource): Parameter[] {
  const parameters = propertiesOf(query, components).map(({ name, required, schema }): Parameter => {
    const description = typeof schema.description === 'string' ? schema.description : undefined
    return { name, in: 'query', required, description, schema }
  })
  // OpenAPI spreads an object over the query, so one parameter stands for keys of any name.
  const isOpenEnded = parameters.length === 0 && isSchema(query.additionalProperties)
  return isOpenEnded ? [{ name: 'query', in: 'query', required: false, schema: query }] : parameters
}

function bodyContentOf(
  schema: JsonSchema,
  { components }: SchemaSource,
): Record<string, { schema: JsonSchema }> {
  const hasFiles = propertiesOf(schema, components).some((property) => isFile(property.schema))
  return { [hasFiles ? 'multipart/form-data' : 'application/json']: { schema } }
}

function isFile(schema: JsonSchema): boolean {
  return schema.format === 'binary' || [schema.items, schema.anyOf].flat().filter(isSchema).some(isFile)
}

function responsesOf({ rule, options }: Route, source: SchemaSource): Operation['responses'] {
  const responses: Operation['responses'] = {}
  for (const [status, given] of Object.entries(options.responses ?? {})) {
    if (!STATUS.test(status)) {
      throw new TypeError(
        `The responses of the route '${rule}' have '${status}'. Use a status, '4XX' or 'default'.`,
      )
    }
    const { description = STATUS_CODES[status] ?? 'Any other response', schema, mimetype } = spelledOut(given)
    const body = { schema: schema && source.describe(schema, 'output', 'Response') }
    const content = schema || mimetype ? { [mimetype ?? 'application/json']: body } : undefined
    responses[status] = { description, content }
  }
  if (!Object.keys(responses).some((status) => /^[23]/.test(status))) responses[200] = { description: 'OK' }
  return responses
}

function spelledOut(response: OpenApiResponse): Exclude<OpenApiResponse, LibrarySchema | string> {
  if (typeof response === 'string') return { description: response }
  return '~standard' in response ? { schema: response } : response
}
