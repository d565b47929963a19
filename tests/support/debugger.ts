import { Client, debugged } from '@ampoule/toolkit'

export const PIN = '314-159-265'
export const AS_BROWSER = { Accept: 'text/html,*/*;q=0.8' }

/** An app that throws `error`. */
export const throwing = (error) => () => {
  throw error
}

/** A client of `application` inside the debugger, whose log is kept in `logged`. */
export function debugClient(application, options = {}) {
  const logged = []
  const onError = (error) => void logged.push(error)
  const wrapped = debugged(application, { pin: PIN, pinLogging: false, onError, ...options })
  return Object.assign(new Client(wrapped), { logged })
}

/** The plain traceback of `error`. */
export async function tracebackOf(error, options = {}) {
  return (await debugClient(throwing(error), options).get('/')).text
}

/** Asks for a failing page as a browser would, and gives ways to use its console. `id` is unset if it has none. */
export async function openConsole(client, url = '/', options = {}) {
  const page = await client.open(url, { ...options, headers: { ...AS_BROWSER, ...options.headers } })
  const id = /data-id="(\w+)"/.exec(page.text)?.[1]
  const send = (command, fields = {}, more = {}) =>
    client.post(`/?__debugger__=${command}`, { json: { id, pin: PIN, ...fields }, ...more })
  return { id, send, run: async (code) => (await send('evaluate', { code })).json.output }
}
