import { currentApp, HTTPException, type Response, request } from 'ampoule'

/** What a client is told of an error whose own text is not meant for it. */
export const UNEXPECTED = 'An error occurred!'

/** `body` as JSON, with the headers that an HTTP exception brings, such as `Allow`. */
export function errorResponse(error: Error, body: unknown, status: number): Response {
  const response = currentApp.json.response(body)
  response.status = status
  if (!(error instanceof HTTPException)) return response
  for (const [name, value] of error.getHeaders(request.environ)) {
    // These describe the default page, which is not being sent.
    const isOfPage = /^content-(?:type|length)$/i.test(name) || (name === 'Vary' && value === 'Accept')
    if (!isOfPage) response.headers.append(name, value)
  }
  return response
}

/** Whether `value` is a status that a response can end with. */
export function isFinalStatus(value: unknown): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 200 && value <= 599
}
