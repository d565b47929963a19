import { type Ampoule, HTTPException, hasRequestContext, type Response } from '../../index.js'
import { errorResponse } from './error-response.js'

/** Makes every error RFC 9457 JSON, whatever the client accepts. An exception's `getProblem` gives the members. */
export class ProblemDetails {
  constructor(app?: Ampoule) {
    if (app) this.initApp(app)
  }

  /** Handlers for a code or a narrower class still come first. */
  initApp(app: Ampoule): void {
    app.errorHandler(HTTPException, toProblem)
    // An exception that is returned, and not thrown, meets no handler.
    const makeResponse = app.makeResponse.bind(app)
    app.makeResponse = (value) =>
      makeResponse(value instanceof HTTPException && hasRequestContext() ? toProblem(value) : value)
    app.extensions.problemDetails = this
  }
}

function toProblem(error: HTTPException): Response | HTTPException {
  const status = error.code ?? 500
  if (error.response || status < 400) return error
  const response = errorResponse(error, error.getProblem(), status)
  response.contentType = 'application/problem+json'
  return response
}
