import { percentDecodeBytes } from './percent-decoding.js'
import { tryDecodeText } from './text.js'

/** A header such as `Content-Type`: a value, then parameters by lower-case name. */
interface OptionsHeader {
  value: string
  options: Record<string, string>
}

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/
const EXTENDED_VALUE = /^([^']*)'[^']*'(.*)$/s

/** Whether `text` is an HTTP token: a name or value that needs no quotes. */
export function isToken(text: string): boolean {
  return TOKEN.test(text)
}

/** Writes `text` as a quoted string. */
export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`
}

/** Reads a quoted string. Other text is returned as it is. */
export function unquote(text: string): string {
  if (text.length < 2 || !text.startsWith('"') || !text.endsWith('"')) return text
  // Only these two are unescaped, since clients send Windows paths with bare backslashes.
  return text.slice(1, -1).replace(/\\(["\\])/g, '$1')
}

/** Splits at each `separator` outside quotes. Items are trimmed, and empty ones left out. */
export function splitHeader(text: string, separator: ',' | ';'): string[] {
  const items: string[] = []
  let start = 0
  let quoted = false
  for (let index = 0; index < text.length; index++) {
    const character = text[index]
    if (character === '"') quoted = !quoted
    else if (quoted && character === '\\') index++
    else if (!quoted && character === separator) {
      items.push(text.slice(start, index).trim())
      start = index + 1
    }
  }
  items.push(text.slice(start).trim())
  return items.filter((item) => item !== '')
}

/** Reads `name=value` as a lower-case name and an unquoted value, which a bare name lacks. */
export function parseParameter(text: string): [name: string, value: string | undefined] {
  const equals = text.indexOf('=')
  if (equals === -1) return [text.toLowerCase(), undefined]
  return [text.slice(0, equals).trimEnd().toLowerCase(), unquote(text.slice(equals + 1).trimStart())]
}

/** Reads a comma-separated header such as `Allow`. Quoted items lose their quotes. */
export function parseListHeader(text: string | undefined): string[] {
  return text ? splitHeader(text, ',').map(unquote) : []
}

/** Reads a header such as `text/html; charset=utf-8`. An encoded `name*` parameter is given as `name`. */
export function parseOptionsHeader(text: string | undefined = ''): OptionsHeader {
  const semicolon = text.indexOf(';')
  if (semicolon === -1) return { value: text.trim(), options: {} }

  const written = writtenParameters(text)
  const options = new Map<string, string | undefined>()
  for (const key of written.keys()) {
    const name = key.includes('*') ? key.replace(/\*(?:\d+\*?)?$/, '') : key
    if (!options.has(name)) options.set(name, readParameter(written, name))
  }
  const readable = [...options].filter((pair): pair is [string, string] => pair[1] !== undefined)
  return { value: text.slice(0, semicolon).trim(), options: Object.fromEntries(readable) }
}

/** Some parameters of a header, as `parseOptionsHeader` reads them, without the cost of decoding the others. */
export function pickParameters(text: string, names: readonly string[]): (string | undefined)[] {
  const written = writtenParameters(text)
  return names.map((name) => readParameter(written, name))
}

/** The first value under each name, stars included. */
function writtenParameters(text: string): Map<string, string> {
  const written = new Map<string, string>()
  const semicolon = text.indexOf(';')
  if (semicolon === -1) return written
  for (const item of splitHeader(text.slice(semicolon + 1), ';')) {
    const [name, value] = parseParameter(item)
    if (value !== undefined && isToken(name) && !written.has(name)) written.set(name, value)
  }
  return written
}

function readParameter(written: Map<string, string>, name: string): string | undefined {
  const extended = written.get(`${name}*`)
  const decoded = extended === undefined ? undefined : decodeExtendedValue(extended)
  return decoded ?? written.get(name) ?? joinSections(written, name)
}

/** Mail libraries cut a long value into `name*0`, `name*1` and so on (RFC 2231). The first says if it is encoded. */
function joinSections(written: Map<string, string>, name: string): string | undefined {
  const isEncoded = written.has(`${name}*0*`)
  let joined: string | undefined
  for (let index = 0; ; index++) {
    const plain = written.get(`${name}*${index}`)
    const section = written.get(`${name}*${index}*`) ?? (isEncoded ? plain?.replaceAll('%', '%25') : plain)
    if (section === undefined) return joined && isEncoded ? decodeExtendedValue(joined) : joined
    joined = (joined ?? '') + section
  }
}

/** Reads RFC 8187's `charset'language'percent-encoded-text`. */
function decodeExtendedValue(text: string): string | undefined {
  const [, charset, encoded = text] = EXTENDED_VALUE.exec(text) ?? []
  return tryDecodeText(percentDecodeBytes(encoded), charset)
}
