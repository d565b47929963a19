import { HTTPException } from '../exceptions/index.js'
import { isApplication, toWsgiApp } from '../gateway/application.js'
import { describe } from '../gateway/chunks.js'
import { andThen, attempt, type MaybePromise } from '../gateway/maybe-promise.js'
import type { Application, Body, Environ, StartResponse, WsgiApp } from '../gateway/protocol.js'
import { type FetchResponse, isFetchResponse } from './response/foreign.js'
import { Response } from './response/response.js'

/** What a handler of requests answers with: a response of ours or of Fetch, an HTTP exception, or any other app. */
export type HandlerResult = Application | FetchResponse

/** Makes a gateway app of a function from requests to responses. An HTTP exception that it throws is sent. */
export function requestApplication<R>(
  makeRequest: (environ: Environ) => R,
  handler: (request: R) => MaybePromise<HandlerResult>,
): WsgiApp {
  return (environ, startResponse) =>
    andThen(
      attempt<HandlerResult>(() => handler(makeRequest(environ)), answerHttpException),
      (result) => send(result, environ, startResponse),
    )
}

/** Gives a caught HTTP exception back to be sent, and throws any other error on. */
export function answerHttpException(error: unknown): HTTPException {
  if (error instanceof HTTPException) return error
  throw error
}

function send(result: HandlerResult, environ: Environ, startResponse: StartResponse): MaybePromise<Body> {
  const application = isFetchResponse(result) ? Response.fromFetch(result) : result
  if (!isApplication(application)) {
    throw new TypeError(
      `The handler returned ${describe(result)}. It must return a Response, such as new Response('text').`,
    )
  }
  return toWsgiApp(application)(environ, startResponse)
}
