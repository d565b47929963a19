import { MultiDict, type Request } from '@ampoule/toolkit'
import { fail } from './values.js'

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

function form(request: Request): MultiDict {
  if (request.loadedForm) return request.loadedForm
  if (!request.hasBody) return new MultiDict()
  return fail("The request's form hasn't been read. Call `await request.form()` in the view before rendering")
}

function readByView(name: string, method: string): [string, Member] {
  const advice = `Pass the result of \`await request.${method}()\` to the template`
  return [name, () => fail(`request.${name} can't be read in a template. ${advice}`)]
}

/** The attributes of Flask's request that aren't simply ours in snake case. */
export const REQUEST_MEMBERS: ReadonlyMap<string, Member> = new Map<string, Member>([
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
