import type { StandardSchemaV1 } from '@standard-schema/spec'
import { describeValue } from '../reporting.js'
import { listFieldsOf } from './fields.js'

/** What a route accepts and sends, as schemas of any Standard Schema library. */
export interface RouteSchema {
  /** For a JSON or form body. That of a `GET` or `HEAD` request is not read. */
  body?: StandardSchemaV1
  /** For the query string, as an object. */
  query?: StandardSchemaV1
  /** For the data that the view returns. Its output is sent as JSON, and data that fails it is a 500. */
  response?: StandardSchemaV1
}

type RequestPart = 'body' | 'query'

/** The type of `request.valid` on a route with `Schema`. */
export type Validated<Schema> = {
  [Part in keyof Schema & RequestPart]: Schema[Part] extends StandardSchemaV1
    ? StandardSchemaV1.InferOutput<Schema[Part]>
    : unknown
}

/** A route's `schema` option, known to be well formed. It keeps what is learnt of its schemas. */
export class CheckedSchema {
  readonly body: StandardSchemaV1 | undefined
  readonly query: StandardSchemaV1 | undefined
  readonly response: StandardSchemaV1 | undefined
  readonly #listFields: Partial<Record<RequestPart, ReadonlySet<string>>> = {}

  constructor({ body, query, response }: RouteSchema) {
    this.body = body
    this.query = query
    this.response = response
  }

  /** The fields that the schema of `part` declares as arrays. */
  listFields(part: RequestPart): ReadonlySet<string> {
    const schema = this[part]
    this.#listFields[part] ??= new Set(schema && listFieldsOf(schema))
    return this.#listFields[part]
  }
}

/** Whether the body of a request with `method` is validated. */
export function hasBodyToCheck(method: string): boolean {
  return method !== 'GET' && method !== 'HEAD'
}

/** The `schema` option of the route `rule`. A wrong one throws an error that names the repair. */
export function checkSchema(rule: string, schema: unknown, methods: Iterable<string>): CheckedSchema {
  const refuse = (problem: string): TypeError => new TypeError(`The schema of the route '${rule}' ${problem}`)
  if (isStandardSchema(schema))
    throw refuse('must say what it is for: { body: schema } or { query: schema }.')
  if (typeof schema !== 'object' || schema === null || Array.isArray(schema)) {
    throw refuse(`must be an object with body, query or response, not ${describeValue(schema)}.`)
  }
  for (const [part, value] of Object.entries(schema)) {
    if (part !== 'body' && part !== 'query' && part !== 'response') {
      throw refuse(
        `has '${part}', but only body and query are validated, and response for what the view returns. Converters check a rule's params.`,
      )
    }
    if (value !== undefined && !isStandardSchema(value)) {
      throw refuse(
        `has a ${part} that is not a Standard Schema. Make it with a library such as Zod or Valibot.`,
      )
    }
  }
  const checked = new CheckedSchema(schema)
  if (checked.body && ![...methods].some((method) => hasBodyToCheck(method.toUpperCase()))) {
    throw refuse('has a body, but a GET request has none. Use query, or another method.')
  }
  return checked
}

function isStandardSchema(value: unknown): value is StandardSchemaV1 {
  return (
    typeof (value as Partial<StandardSchemaV1> | null | undefined)?.['~standard']?.validate === 'function'
  )
}
