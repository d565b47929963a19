import { request } from 'node:http'
import { text } from 'node:stream/consumers'

/** Sends one request with no headers but those given, as wrk does, and gives `{ status, headers, text }`. */
export function ask(url, { path, method = 'GET', headers, body }, agent = false) {
  return new Promise((resolve, reject) => {
    const outgoing = request(url, { path, method, headers, agent, timeout: 30_000 }, (response) => {
      const { statusCode: status, headers } = response
      text(response).then((text) => resolve({ status, headers, text }), reject)
    })
    outgoing.on('timeout', () => outgoing.destroy(new Error(`No answer to ${method} ${path}`)))
    outgoing.on('error', reject).end(body)
  })
}

/** The `Cookie` header that a browser would send after `response`. */
export function cookiesOf(response) {
  return (response.headers['set-cookie'] ?? []).map((cookie) => cookie.split(';')[0]).join('; ')
}
