import { Client, lint, serve } from '@ampoule/toolkit'
import { describe, onTestFinished } from 'vitest'

/**
 * Serves `application` inside the lint middleware on a free loopback port, until the test ends.
 * `errors` collects what reaches the server; a breach of the protocol fails the test.
 */
export async function listen(application, options = {}) {
  const errors = []
  const onError = (error) => errors.push(error)
  const server = await serve(lint(application), { port: 0, shutdownTimeout: 2, onError, ...options })
  onTestFinished(async () => {
    await server.close()
    const breach = errors.find((error) => error?.name === 'LintError')
    if (breach) throw breach
  })
  return { url: server.url, port: Number(new URL(server.url).port), close: server.close, errors }
}

/** Ways to get a client for an application. Under both, the app sees the host `localhost`. */
export const transports = {
  'in-process': async (application, options = {}) => new Client(lint(application), options),
  'over a socket': async (application, options = {}) =>
    new Client((await listen(application)).url, { baseUrl: 'http://localhost', ...options }),
}

/** Declares the same tests once for each transport: `const client = await connect(app)`. */
export function eachTransport(declareTests) {
  for (const [name, connect] of Object.entries(transports)) describe(name, () => declareTests(connect))
}
