import { andThen, type MaybePromise, MultiDict, UnsupportedMediaType } from '@ampoule/toolkit'
import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { AppRequest } from '../view.js'
import { RequestValidationError, toIssues } from './error.js'
import { Fields } from './fields.js'
import { type Outcome, validateLargeJson } from './large-json.js'
import { CheckedSchema, hasBodyToCheck, type RouteSchema } from './schema.js'

const FORM_TYPES: readonly string[] = ['application/x-www-form-urlencoded', 'multipart/form-data']
/** A JSON body of fewer bytes is too small to be worth slicing, whatever is in it. */
const SMALL_LENGTH = 3000

/** Checks `request` against `given`, and puts the result in `request.valid`. Throws a 422 that lists what is wrong. */
export function validateRequest(request: AppRequest, given: RouteSchema): MaybePromise<void> {
  const schema = given instanceof CheckedSchema ? given : new CheckedSchema(given)
  const checkingBody =
    schema.body && hasBodyToCheck(request.method) ? checkBody(request, schema.body, schema) : undefined
  return andThen(checkingBody, (body) =>
    andThen(checkQuery(request, schema), (query) => {
      if (body?.issues || query?.issues) {
        throw new RequestValidationError(
          [...toIssues('body', body?.issues), ...toIssues('query', query?.issues)],
          body?.isPartial,
        )
      }
      request.valid = { ...(body && { body: body.value }), ...(query && { query: query.value }) }
    }),
  )
}

function checkQuery(request: AppRequest, schema: CheckedSchema): MaybePromise<Outcome | undefined> {
  if (schema.query === undefined) return undefined
  return new Fields(request.args, schema.listFields('query'), request.maxMemoryLength).validate(schema.query)
}

async function checkBody(
  request: AppRequest,
  body: StandardSchemaV1,
  schema: CheckedSchema,
): Promise<Outcome> {
  if (FORM_TYPES.includes(request.mimetype)) {
    const pairs = new MultiDict<unknown>(await request.form()).update(await request.files())
    return new Fields(pairs, schema.listFields('body'), request.maxMemoryLength).validate(body)
  }
  // Whether a body may be left out is for the schema to say.
  if (!request.contentLength && (await request.bytes()).length === 0)
    return body['~standard'].validate(undefined)
  if (request.isJson) {
    const isSmall = (request.contentLength ?? Infinity) < SMALL_LENGTH && !request.contentEncoding
    const value = await request.json()
    const isUnlimited = request.maxJsonValues === Number.POSITIVE_INFINITY
    return isSmall || isUnlimited ? body['~standard'].validate(value) : validateLargeJson(body, value)
  }
  const actual = request.mimetype ? `is ${JSON.stringify(request.mimetype)}` : 'is missing'
  throw new UnsupportedMediaType(
    `The Content-Type must be "application/json" or that of a form, but it ${actual}.`,
  )
}
