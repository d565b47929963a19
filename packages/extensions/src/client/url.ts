// Builds URLs as the toolkit's built-in converters do, without the toolkit: this file runs in browsers.

/** A variable of a rule, with its converter, arguments and name; or the text between variables. */
const TOKEN = /<(?:(\w+)(?:\((.*?)\))?:)?([^<>:()]+)>|[^<]+/g
const DOT_SEGMENT = /(^|\/)\.\.?(\/|$)/
const UNSAFE_IN_SEGMENT = /[^\w.~!$&'()*+,:;=@-]+/g
const UNSAFE_IN_PATH = /[^\w.~!$&'()*+,:;=@/-]+/g
const UNSAFE_IN_QUERY = /[^\w.~!$'()*,:;?@/-]+/g

/** The path of `rule`. It throws for a value that would lead to another route. */
export function buildPath(rule: string, params: Record<string, unknown> = {}): string {
  const refuse = (name: string): never => {
    throw new TypeError(
      `The rule '${rule}' can't take ${JSON.stringify(String(params[name]))} for '${name}'.`,
    )
  }
  let last = ''
  const path = rule.replace(TOKEN, (token, converter, args = '', name, offset) => {
    if (!name) return encode(token, UNSAFE_IN_PATH).replace(/\/+/g, '/')
    const text = writeValue(converter, args, params[name]) || refuse(name)
    if (!last || DOT_SEGMENT.test(text)) last = name
    // A value's last slash would merge with the rule's own.
    return rule.slice(offset + token.length) === '/' ? text.replace(/\/$/, '%2F') : text
  })
  return DOT_SEGMENT.test(path) ? refuse(last) : path
}

/** A value as its converter writes it, or nothing if the converter would not match it. */
function writeValue(converter: string | undefined, args: string, value: unknown): string | false {
  if (value === undefined || value === null) return false
  const text = String(value)
  if (converter === 'int' || converter === 'float') {
    const number = typeof value === 'number' || /^-?\d+(\.\d+)?$/.test(text) ? Number(value) : Number.NaN
    const sign = number < 0 ? '-' : ''
    if (sign && !/true/i.test(args)) return false
    if (converter === 'float') return Number.isFinite(number) && sign + withoutExponent(Math.abs(number))
    const digits = Number(/(?:^|digits\s*=)\s*(\d+)/i.exec(args)?.[1] ?? 0)
    return Number.isSafeInteger(number) && sign + String(Math.abs(number)).padStart(digits - sign.length, '0')
  }
  if (converter === 'uuid')
    return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text) && text.toLowerCase()
  return converter === 'path' && !DOT_SEGMENT.test(text)
    ? encode(text, UNSAFE_IN_PATH).replace(/^\//, '%2F')
    : encode(text, UNSAFE_IN_SEGMENT)
}

function withoutExponent(number: number): string {
  const [mantissa = '', exponent] = number.toExponential().split('e')
  const digits = mantissa.replace('.', '')
  const point = Number(exponent) + 1
  return point > 0
    ? `${digits.slice(0, point).padEnd(point, '0')}.${digits.slice(point) || 0}`
    : `0.${'0'.repeat(-point)}${digits}`
}

/** The query string, with its `?` unless it is empty. */
export function buildQuery(query: object = {}): string {
  const pairs = fieldsOf(query).map((pair) =>
    pair.map((part) => encode(String(part), UNSAFE_IN_QUERY).replaceAll('%20', '+')).join('='),
  )
  return pairs.length > 0 ? `?${pairs.join('&')}` : ''
}

/** The fields of a query or a form. A list repeats its key, and `null` and `undefined` are left out. */
export function fieldsOf(values: object): [string, unknown][] {
  const entries =
    Symbol.iterator in values ? [...(values as Iterable<[string, unknown]>)] : Object.entries(values)
  return entries.flatMap(([key, value]) =>
    (Array.isArray(value) || value instanceof Set ? [...value] : [value])
      .filter((item) => item !== undefined && item !== null)
      .map((item): [string, unknown] => [key, item instanceof Date ? item.toISOString() : item]),
  )
}

function encode(text: string, unsafe: RegExp): string {
  return text.replace(unsafe, (run) => encodeURIComponent(run.replace(/\p{Cs}/gu, '\uFFFD')))
}
