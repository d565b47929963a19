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

/** A body that counts how often it is closed, and how many chunks were asked of it. */
export function counted(chunks) {
  const body = {
    closed: 0,
    pulled: 0,
    async *[Symbol.asyncIterator]() {
      for await (const chunk of chunks) {
        body.pulled++
        yield chunk
      }
    },
    close: () => void body.closed++,
  }
  return body
}

/** The same chunk, without end. */
export function* endless(chunk) {
  for (;;) yield chunk
}

/** A promise with its `open` function. */
export function gate() {
  let open: (value?: unknown) => void
  const opened = new Promise((resolve) => {
    open = resolve
  })
  return Object.assign(opened, { open })
}

/** Resolves with `read()` once it is above 0 and has stopped growing. */
export async function levelOff(read) {
  for (let last = -1; ; ) {
    await new Promise((resolve) => setTimeout(resolve, 60))
    if (read() > 0 && read() === last) return last
    last = read()
  }
}
