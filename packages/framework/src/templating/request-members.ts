// What templates written for Flask expect of `request` and `config`.
import { adaptClass, TemplateError } from '@ampoule/jinja'
import { MultiDict, Request } from '@ampoule/toolkit'
import { Config } from '../config/config.js'
import { currentContext } from '../context/storage.js'

type Member = (request: Request) => unknown

/** Werkzeug's `user_agent`, which prints as the header and has it as `string`. */
class UserAgent {
  readonly string: string

  constructor(header: string) {
    this.string = header
  }

  toString(): string {
    return this.string
  }
}

function fail(message: string): never {
  throw new TemplateError(message)
}

function form(request: Request): MultiDict {
  if (request.loadedForm) return request.loadedForm
  // An error page shares its layout with other pages, and often no view has run that could have read the form.
  if (!request.hasBody || currentContext()?.requestContext?.errorHandler) return new MultiDict()
  return fail("The request's form hasn't been read. Call `await request.form()` in the view before rendering")
}

function readByView(name: string, method: string): [string, Member] {
  const advice = `Pass the result of \`await request.${method}()\` to the template`
  return [name, () => fail(`request.${name} can't be read in a template. ${advice}`)]
}

/** The environ, with the keys that WSGI has beside its own. */
function environ(request: Request): Record<string, unknown> {
  const { method, scheme, host, queryString, protocol, remoteAddr, headers, scriptName, pathInfo } =
    request.environ
  const [, name = host, port = scheme === 'https' ? '443' : '80'] = /^(.*):(\d+)$/.exec(host) ?? []
  const target = scriptName + pathInfo + (queryString && `?${queryString}`)
  const variables: Record<string, unknown> = {
    ...request.environ,
    REQUEST_METHOD: method,
    SCRIPT_NAME: request.scriptRoot,
    PATH_INFO: pathInfo && request.path,
    QUERY_STRING: queryString,
    REQUEST_URI: target,
    RAW_URI: target,
    SERVER_NAME: name,
    SERVER_PORT: port,
    SERVER_PROTOCOL: protocol,
    HTTP_HOST: host,
    'wsgi.url_scheme': scheme,
  }
  if (remoteAddr !== undefined) variables.REMOTE_ADDR = remoteAddr
  for (const [header, value] of Object.entries(headers)) {
    // `X_Real_IP` from a client must not pass for the `X-Real-IP` that a proxy set.
    if (value === undefined || header === 'host' || header.includes('_')) continue
    const key = header.toUpperCase().replaceAll('-', '_')
    variables[key === 'CONTENT_TYPE' || key === 'CONTENT_LENGTH' ? key : `HTTP_${key}`] = value
  }
  return variables
}

/** The attributes of Flask's request that aren't simply ours in snake case. */
const REQUEST_MEMBERS: ReadonlyMap<string, Member> = new Map<string, Member>([
  ['environ', environ],
  ['form', form],
  [
    'values',
    (request) => new MultiDict([...request.args, ...(request.method === 'GET' ? [] : form(request))]),
  ],
  ['user_agent', (request) => new UserAgent(request.userAgent)],
  readByView('files', 'files'),
  readByView('json', 'json'),
  readByView('get_json', 'json'),
  readByView('data', 'bytes'),
  readByView('get_data', 'bytes'),
])

/** As in Flask, an attribute that the request has no value for, such as `referrer`, is none. */
function requestAttribute(request: Request, name: string): unknown {
  const special = REQUEST_MEMBERS.get(name)
  if (special) return special(request)
  const property =
    name in request ? name : name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase())
  if (!(property in request) || property in Object.prototype) return undefined
  return Reflect.get(request, property) ?? null
}

/** Makes requests and configs look to templates as Flask's do. */
export function adaptToFlask(): void {
  adaptClass(Request, { getAttribute: requestAttribute })
  adaptClass(Config, { dictMethods: true })
}
