import { checkOptions } from '../options.js'
import { percentDecodeBytes } from './percent-decoding.js'
import { tryDecodeText } from './text.js'
import { percentEncode } from './url.js'

/** A header such as `Content-Type`: a value, then parameters by lower-case name. */
interface OptionsHeader {
  value: string
  options: Record<string, string>
}

type ParameterValue = string | number | bigint | boolean

/** The parameters of a header, such as `{ charset: 'utf-8' }`. */
export type HeaderParameters = Readonly<Record<string, ParameterValue | null | undefined>>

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

/** Writes a value as it is if it is a token, and in quotes otherwise. With `allowToken: false`, always in quotes. */
export function quoteHeaderValue(value: ParameterValue, options?: { allowToken?: boolean }): string {
  checkOptions('quoteHeaderValue', options, { allowToken: true })
  const text = String(value)
  return options?.allowToken !== false && isToken(text) ? text : quote(text)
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

/** Reads a comma-separated header of `name=value` items. A bare name has the value `null`. */
export function parseDictHeader(text: string | undefined): Record<string, string | null> {
  const items = splitHeader(text ?? '', ',').map((item): [string, string | null] => {
    const name = (item.split('=', 1)[0] ?? '').trimEnd()
    const [, value = null] = parseParameter(item)
    if (value === null || !name.endsWith('*')) return [name, value]
    return [name.slice(0, -1), decodeExtendedValue(value) ?? value]
  })
  return Object.fromEntries(items.filter(([name]) => name !== ''))
}

/**
 * Writes a comma-separated header: from a list, as `parseListHeader` reads it, or from names and values, as
 * `parseDictHeader` does. There `null` writes a bare name, and `undefined` leaves the name out.
 */
export function dumpHeader(items: Iterable<ParameterValue> | HeaderParameters): string {
  if (typeof items === 'string') return quoteHeaderValue(items)
  if (Symbol.iterator in items && !(items instanceof Map)) {
    return Array.from(items, (item) => quoteHeaderValue(item)).join(', ')
  }
  return entriesOf(items as HeaderParameters)
    .flatMap(([name, value]) => (value === undefined ? [] : formatParameter(name, value)))
    .join(', ')
}

/** Writes a header such as `text/html; charset=utf-8`. Parameters that are `null` or `undefined` are left out. */
export function dumpOptionsHeader(value: string | null | undefined, options: HeaderParameters = {}): string {
  const parameters = entriesOf(options).flatMap(([name, each]) =>
    each === undefined || each === null ? [] : formatParameter(name, each),
  )
  return (value === undefined || value === null ? parameters : [value, ...parameters]).join('; ')
}

function entriesOf(parameters: HeaderParameters): [string, HeaderParameters[string]][] {
  return parameters instanceof Map ? [...parameters] : Object.entries(parameters)
}

/** Text beyond ASCII is written in the form of RFC 8187. A name that ends in `*` says that its value is in that form. */
function formatParameter(name: string, value: ParameterValue | null): string {
  if (!isToken(name))
    throw new TypeError(`${JSON.stringify(name)} cannot be the name of a header's parameter.`)
  if (value === null) return name
  const text = String(value)
  if (!/[^\0-\x7f]/.test(text)) return `${name}=${quoteHeaderValue(text)}`
  const encoded = text.replace(/[^\w!#$&+.^`|~-]+/g, percentEncode)
  return `${name.replace(/\*$/, '')}*=UTF-8''${encoded}`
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
