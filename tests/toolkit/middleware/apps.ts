import { Client, lint, Response } from '@ampoule/toolkit'

/** An app that answers with `name` and where it thinks it is. */
export const whereAmI = (name = 'app') =>
  lint((environ, start) => {
    const { scriptName, pathInfo, host, scheme, remoteAddr } = environ
    start(200, [['Content-Type', 'application/json']])
    return JSON.stringify({ name, scriptName, pathInfo, host, scheme, remoteAddr })
  })

/** An app that always answers alike. */
export const answering = (body, options?) =>
  lint((environ, start) => new Response(body, options).wsgiApp(environ, start))

/** An in-process client, with the protocol checked on the way in. */
export const clientOf = (app, options?) => new Client(lint(app), options)

/** Resolves with `read()` once it is above 0 and has stopped growing. */
export async function levelOff(read) {
  for (let last = -1; ; ) {
    await new Promise((resolve) => setTimeout(resolve, 60))
    if (read() > 0 && read() === last) return last
    last = read()
  }
}
