import {
  type Ampoule,
  type AnyBlueprint,
  HTTPException,
  hasRequestContext,
  type Response,
  request,
} from 'ampoule'
import { errorResponse } from './error-response.js'

/** Makes every error RFC 9457 JSON, whatever the client accepts. An exception's `getProblem` gives the members. */
export class ProblemDetails {
  constructor(target?: Ampoule | AnyBlueprint) {
    if (target) this.initApp(target)
  }

  /** Covers an app, or one blueprint. Its own handlers for a code or a narrower class still come first. */
  initApp(target: Ampoule | AnyBlueprint): void {
    target.errorHandler(HTTPException, toProblem)
    if ('claimErrors' in target) {
      target.claimErrors()
      target.record(({ app, name }) => this.#coverReturned(app, () => request.blueprints.includes(name)))
    } else {
      this.#coverReturned(target, () => true)
    }
  }

  /** An exception that is returned, and not thrown, meets no handler. */
  #coverReturned(app: Ampoule, isCovered: () => boolean): void {
    const makeResponse = app.makeResponse.bind(app)
    app.makeResponse = (value) =>
      makeResponse(
        value instanceof HTTPException && hasRequestContext() && isCovered() ? toProblem(value) : value,
      )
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
