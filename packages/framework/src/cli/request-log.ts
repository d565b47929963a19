import { type Application, attempt, type Environ, toWsgiApp, type WsgiApp } from '@ampoule/toolkit'
import { withLifespanOf } from '../app/lifespan.js'
import { escapeControls } from '../logging/readable.js'

/** `application`, printing a line when each request is over. */
export function logRequests(application: Application): Application {
  const next = toWsgiApp(application)
  const wsgiApp: WsgiApp = (environ, startResponse) => {
    const request = describe(environ)
    const started = performance.now()
    let status = 500
    environ.connection.onClose(() => {
      const time = new Date().toTimeString().slice(0, 8)
      console.log(`${time} ${request} ${status} ${(performance.now() - started).toFixed(1)} ms`)
    })
    return attempt(
      () =>
        next(environ, (code, headers) => {
          startResponse(code, headers)
          status = code
        }),
      (error) => {
        status = 500
        throw error
      },
    )
  }
  return withLifespanOf(application, wsgiApp)
}

function describe({ remoteAddr = '-', method, scriptName, pathInfo, queryString }: Environ): string {
  return escapeControls(`${remoteAddr} ${method} ${scriptName}${pathInfo}${queryString && `?${queryString}`}`)
}
