// `ampoule/client`: calls an app's routes, with their types. It imports no server code, so that it can run in a browser.
import type { Client, ClientOptions, Reply } from './types.js'
import { buildPath, buildQuery, fieldsOf } from './url.js'

export type { Client, ClientOptions, Reply } from './types.js'

interface CallOptions extends Pick<ClientOptions, 'headers'> {
  params?: Record<string, unknown>
  query?: object
  json?: unknown
  form?: object
  signal?: AbortSignal
}

const METHODS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options']
/** Asks for errors as JSON, and for a 401 in place of a log-in page. Files and event streams are still acceptable. */
const ACCEPT = 'application/json, */*;q=0.8'

/** Makes a client for the app at `baseUrl`. `Routes` is the type of an array or an object of route handles. */
export function createClient<Routes>(
  baseUrl: string | URL = '',
  options: ClientOptions = {},
): Client<Routes> {
  const { fetch: send, headers: sharedHeaders, ...unknown } = options
  warnOf(unknown)
  const base = String(baseUrl).replace(/\/+$/, '')

  async function call(method: string, rule: string, given: CallOptions = {}): Promise<Reply<unknown>> {
    const { params, query, json, form, signal, headers: ownHeaders, ...unknown } = given
    warnOf(unknown)
    if (form && json !== undefined) throw new TypeError('A call takes json or form, not both.')
    const url = base + buildPath(rule, params) + buildQuery(query)
    const headers = new Headers(sharedHeaders)
    if (!headers.has('Accept')) headers.set('Accept', ACCEPT)
    // A form's type has the boundary that only `fetch` knows.
    if (form) headers.delete('Content-Type')
    else if (json !== undefined && !headers.has('Content-Type'))
      headers.set('Content-Type', 'application/json')
    for (const [name, value] of fieldsOf(new Headers(ownHeaders))) headers.set(name, value as string)
    const body = form ? formBody(form) : JSON.stringify(json)
    return readReply(await (send ?? fetch)(url, { method, headers, body, signal }))
  }

  const callers = METHODS.map((name) => [name, call.bind(undefined, name.toUpperCase())])
  return Object.fromEntries(callers)
}

/** The toolkit's `checkOptions` would bring server code into the bundle. */
function warnOf(unknown: object): void {
  for (const name in unknown) console.warn(`ampoule/client has no option '${name}'.`)
}

/** Multipart only if there is a file, since it changes the line ends of text. */
function formBody(form: object): FormData | URLSearchParams {
  const fields = fieldsOf(form)
  const body = fields.some(([, value]) => value instanceof Blob) ? new FormData() : new URLSearchParams()
  for (const [name, value] of fields) body.append(name, value as string)
  return body
}

/** Reads a copy of the body, so that the caller can still read `response`. Files and event streams are not read. */
async function readReply(response: Response): Promise<Reply<unknown>> {
  const { ok, status } = response
  const type = response.headers.get('Content-Type') ?? ''
  const isJson = /^[^;]*[/+]json\s*(;|$)/i.test(type)
  const isRead = !ok || isJson || /^text\/(?!event-stream)/i.test(type)
  const text = isRead ? await response.clone().text() : ''
  let value: unknown = text || undefined
  try {
    if (isJson && text) value = JSON.parse(text)
  } catch (error) {
    // A proxy's error page may be mislabelled, and is then given as text. Broken data must not pass for data.
    if (ok) throw error
  }
  return ok ? { ok, data: value, status, response } : { ok, error: value, status, response }
}
