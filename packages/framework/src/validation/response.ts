// `schema.response`: what a view returns goes through the schema, and only the schema's output is sent.
import { andThen, HTTPException, isFetchResponse, Response } from '@ampoule/toolkit'
import type { StandardSchemaV1 } from '@standard-schema/spec'
import { currentContext } from '../context/storage.js'
import { toIssues } from './error.js'

/** What checking a response needs of a request's context. */
interface ResponseContext {
  readonly app: { readonly json: { response(value: unknown): Response } }
  readonly request: { readonly endpoint: string | undefined }
  responseData?: Map<unknown, unknown>
  lastJson: Response | undefined
}

/** Remembers that `response` was made of `value`, if the current route has a schema to check that against. */
export function noteData(response: Response, value: unknown): void {
  const known = currentContext()?.requestContext?.responseData
  if (known === undefined) return
  if (known.has(value)) known.set(response, known.get(value))
  else if (!isFinished(value)) known.set(response, value)
}

/** Runs a view, and gives the response that has the output of `schema` in place of the view's data. */
export function checkResult(
  context: ResponseContext,
  schema: StandardSchemaV1,
  runView: () => unknown,
): unknown {
  const known = new Map<unknown, unknown>()
  context.responseData = known
  const send = (data: unknown) =>
    andThen(schema['~standard'].validate(data), (outcome) => {
      if (outcome.issues) throw mismatch(context, outcome.issues)
      return context.app.json.response(outcome.value)
    })
  return andThen(runView(), (result): unknown => {
    if (!isFinished(result)) return send(result)
    if (!(result instanceof Response && known.has(result) && carriesData(result.status))) return result
    return andThen(send(known.get(result)), (checked) => {
      result.body = checked.body
      // If the app keeps this response, later requests must get it with the checked body.
      context.lastJson = result
      if (!/json$/.test(result.mimetype ?? '')) result.contentType = checked.contentType
      return result
    })
  })
}

function isFinished(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false
  return value instanceof Response || value instanceof HTTPException || isFetchResponse(value)
}

/** Errors and redirects have shapes of their own, and a 204 or a 205 has no body. */
function carriesData(status: number): boolean {
  return status >= 200 && status < 300 && status !== 204 && status !== 205
}

/** A library's messages may quote the data, so they go in the cause: an error handler may send the error's own message. */
function mismatch({ request }: ResponseContext, issues: readonly StandardSchemaV1.Issue[]): TypeError {
  const lines = toIssues('body', issues).map(
    ({ path, message }) => `${['response', ...path].join('.')}: ${message}`,
  )
  return new TypeError(
    `The view '${request.endpoint}' returned data that does not fit its schema.response.`,
    {
      cause: new Error(lines.join('\n')),
    },
  )
}
