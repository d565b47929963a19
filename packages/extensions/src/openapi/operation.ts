import { STATUS_CODES } from 'node:http'
import type { Route } from 'ampoule'
import { checkOptions } from 'ampoule/toolkit'
import { takesNothing } from './convert.js'
import { anyOf, isSchema, propertiesOf } from './json-schema.js'
import type { Content, JsonSchema, LibrarySchema, OpenApiResponse, Operation, Parameter } from './types.js'

/** What an operation needs of the document that it is going into. */
export interface SchemaSource {
  readonly components: Record<string, JsonSchema>
  /** `schema` as it stands in the document. `role` tells the operation's schemas apart. */
  describe(schema: LibrarySchema, io: 'input' | 'output', role: string): JsonSchema
}

const STATUS = /^(?:[1-5](?:\d\d|XX)|default)$/

const RESPONSE_OPTIONS = { description: true, schema: true, mimetype: true } as const

/** The problem document of a `RequestValidationError`. */
const VALIDATION_PROBLEM: JsonSchema = {
  type: 'object',
  properties: {
    type: { type: 'string' },
    title: { type: 'string' },
    status: { type: 'integer', const: 422 },
    detail: { type: 'string' },
    issues: {
      type: 'array',
      items: {
        type: 'object',
        properties: {
          location: { type: 'string', enum: ['body', 'query'] },
          path: {
            type: 'array',
            items: { anyOf: [{ type: 'string' }, { type: 'integer' }] },
            description: 'The keys and indexes that lead to the value.',
          },
          message: { type: 'string' },
        },
        required: ['location', 'path', 'message'],
      },
    },
    truncated: { type: 'boolean', description: 'True if there are more issues than are listed.' },
  },
  required: ['type', 'title', 'status', 'detail', 'issues'],
}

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
  if (body || schema.query) {
    responses[422] ??= { description: 'The request is not valid.' }
    responses[422].content ??= { 'application/problem+json': { schema: VALIDATION_PROBLEM } }
  }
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
  const sent = options.schema?.response
  const successes = sent ? /^2(?!0[45])/ : /^[23]/
  if (!Object.keys(responses).some((status) => successes.test(status))) responses[200] = { description: 'OK' }
  for (const [status, response] of Object.entries(responses)) {
    if (sent && successes.test(status))
      response.content ??= { 'application/json': { schema: source.describe(sent, 'output', 'Response') } }
  }
  return responses
}

function spelledOut(response: OpenApiResponse): Exclude<OpenApiResponse, LibrarySchema | string> {
  if (typeof response === 'string') return { description: response }
  if ('~standard' in response) return { schema: response }
  checkOptions("An entry of a route's responses", response, RESPONSE_OPTIONS, {
    aliases: { contentType: 'mimetype' },
  })
  return response
}

/** One operation for two routes that OpenAPI can't tell apart. It takes, and may answer, whatever either does. */
export function mergeOperations(first: Operation, second: Operation): Operation {
  const [body, otherBody] = [first.requestBody, second.requestBody]
  const responses = { ...second.responses }
  for (const [status, { description, content }] of Object.entries(first.responses)) {
    responses[status] = { description, content: mergeContent(content, responses[status]?.content) }
  }
  const content = mergeContent(body?.content, otherBody?.content)
  return {
    operationId: first.operationId,
    summary: joinTexts(first.summary, second.summary, ' / '),
    description: joinTexts(first.description, second.description, '\n\n'),
    tags:
      first.tags && second.tags ? [...new Set([...first.tags, ...second.tags])] : (first.tags ?? second.tags),
    deprecated: first.deprecated && second.deprecated,
    security: first.security,
    parameters: mergeParameters(first.parameters, second.parameters),
    requestBody: content && { required: Boolean(body?.required && otherBody?.required), content },
    responses,
  }
}

function joinTexts(
  first: string | undefined,
  second: string | undefined,
  separator: string,
): string | undefined {
  return first && second && first !== second ? first + separator + second : (first ?? second)
}

/** A parameter is required only if both operations require it. */
function mergeParameters(first: Parameter[] = [], second: Parameter[] = []): Parameter[] | undefined {
  const findIn = (list: Parameter[], { name, in: place }: Parameter): Parameter | undefined =>
    list.find((other) => other.name === name && other.in === place)
  const merged = first.map((parameter) => {
    const same = findIn(second, parameter)
    if (same === undefined) return { ...parameter, required: false }
    return {
      ...parameter,
      required: parameter.required && same.required,
      schema: anyOf([parameter.schema, same.schema]),
    }
  })
  for (const parameter of second)
    if (!findIn(first, parameter)) merged.push({ ...parameter, required: false })
  return merged.length > 0 ? merged : undefined
}

function mergeContent(first: Content | undefined, second: Content | undefined): Content | undefined {
  if (first === undefined || second === undefined) return first ?? second
  const merged = { ...first, ...second }
  for (const [mimetype, { schema }] of Object.entries(first)) {
    const other = second[mimetype]
    // A body with no schema may be anything.
    if (other) merged[mimetype] = { schema: schema && other.schema && anyOf([schema, other.schema]) }
  }
  return merged
}
