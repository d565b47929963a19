import { nodeHttp } from './node-http.js'

/** Phrases that Node has changed between versions, or words differently from the exceptions named after them. */
const FIXED_PHRASES: Readonly<Record<number, string>> = {
  413: 'Request Entity Too Large',
  414: 'Request URI Too Long',
  416: 'Requested Range Not Satisfiable',
  418: "I'm a teapot",
  422: 'Unprocessable Entity',
}

/** The reason phrase of `status`, such as `Not Found`. */
export function reasonPhrase(status: number): string | undefined {
  return FIXED_PHRASES[status] ?? nodeHttp.STATUS_CODES[status]
}
