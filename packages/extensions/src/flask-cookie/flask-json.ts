// Flask's tagged JSON, in which a value that JSON lacks is an object with one key, such as {" t": [1, 2]} for a tuple.
import { types } from 'node:util'
import { type JSONTag, Markup } from 'ampoule'
import { type JsonTree, parseScalar, parseTree } from './python-json.js'

const TUPLE = ' t'
/** Wraps a dict whose one key would be taken for a tag. That key gets `ESCAPE_SUFFIX`. */
const ESCAPED_DICT = ' di'
const ESCAPE_SUFFIX = '__'
const FLASHES_KEY = '_flashes'

/** Flask's tags whose content is a string, and how to read each. */
const TEXT_TAGS = new Map<string, (text: string) => unknown>([
  [' b', (base64) => new Uint8Array(Buffer.from(base64, 'base64'))],
  [' m', (html) => new Markup(html)],
  [' u', (hex) => hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')],
  [' d', parseHttpDate],
])

/** How Flask had written a value. JavaScript has one type for a list and a tuple, 1 and 1.0, or a string and a UUID. */
type Spelling =
  /** `ours` is what we would write for the value. While that stays the same, `theirs` is written. */
  | { kind: 'scalar'; theirs: string; ours: string | undefined }
  | { kind: 'list'; isTuple: boolean; items: Spelling[] }
  | { kind: 'dict'; isEscaped: boolean; members: Map<string, Spelling> }
  | { kind: 'registered'; content: Spelling }

type Read = [value: unknown, spelling: Spelling]

/** Reads one session's data as ordinary values, and writes it again with each unchanged value as Flask had it. */
export class FlaskJson {
  readonly #tags: ReadonlyMap<string, JSONTag>
  /** Lets an object that has been moved, or whose list has been reordered, keep its spelling. */
  readonly #spellings = new WeakMap<object, Spelling>()
  #root: Spelling | undefined

  constructor(tags: ReadonlyMap<string, JSONTag>) {
    this.#tags = tags
  }

  /** The data in `text`. Throws if that is not a dict. */
  read(text: string): Record<string, unknown> {
    const [data, spelling] = this.#read(parseTree(text))
    if (spelling.kind !== 'dict') throw new TypeError('A session must be a dict.')
    this.#root = spelling
    return data as Record<string, unknown>
  }

  /** Whether the data that was read had `key`. */
  hadKey(key: string): boolean {
    return this.#root?.kind === 'dict' && this.#root.members.has(key)
  }

  /** `data` as text. A value that Flask has no type for throws. */
  write(data: Record<string, unknown>): string {
    const flashes = data[FLASHES_KEY]
    // Flask keeps each flashed message as a tuple.
    for (const pair of Array.isArray(flashes) ? flashes : []) {
      if (Array.isArray(pair) && !this.#spellings.has(pair)) {
        this.#spellings.set(pair, { kind: 'list', isTuple: true, items: [] })
      }
    }
    return this.#writeDict(data, this.#root, undefined)
  }

  #read(tree: JsonTree): Read {
    if (typeof tree === 'string') return scalar(parseScalar(tree), tree)
    const [value, spelling] = Array.isArray(tree)
      ? this.#readList(tree, false)
      : (this.#readTag(tree) ?? this.#readDict(tree, false))
    if (typeof value === 'object' && value !== null) this.#spellings.set(value, spelling)
    return [value, spelling]
  }

  #readList(trees: JsonTree[], isTuple: boolean): Read {
    const items = trees.map((tree) => this.#read(tree))
    return [
      items.map(([value]) => value),
      { kind: 'list', isTuple, items: items.map(([, spelling]) => spelling) },
    ]
  }

  #readDict(trees: Map<string, JsonTree>, isEscaped: boolean): Read {
    const members = new Map<string, Spelling>()
    const entries = [...trees].map(([written, tree]) => {
      const key = isEscaped ? written.slice(0, -ESCAPE_SUFFIX.length) : written
      const [value, spelling] = this.#read(tree)
      members.set(key, spelling)
      return [key, value]
    })
    return [Object.fromEntries(entries), { kind: 'dict', isEscaped, members }]
  }

  /** Gives nothing for a tag that is unknown or can't be read. That stays an object with one key, as it does in Flask. */
  #readTag(dict: Map<string, JsonTree>): Read | undefined {
    const [member] = dict
    if (member === undefined || dict.size > 1) return undefined
    const [key, content] = member
    const registered = this.#tags.get(key)
    if (registered) {
      const [json, spelling] = this.#read(content)
      try {
        return [registered.fromJson(json), { kind: 'registered', content: spelling }]
      } catch {
        return undefined
      }
    }
    if (Array.isArray(content)) return key === TUPLE ? this.#readList(content, true) : undefined
    if (content instanceof Map) return key === ESCAPED_DICT ? this.#readDict(content, true) : undefined
    const value = content.startsWith('"') ? TEXT_TAGS.get(key)?.(JSON.parse(content)) : undefined
    return value === undefined ? undefined : scalar(value, tagged(key, content))
  }

  /** `former` is the spelling of what was in this place before, and `sessionKey` the key that an error names. */
  #write(value: unknown, former: Spelling | undefined, sessionKey: string): string {
    const isObject = typeof value === 'object' && value !== null
    const spelling = (isObject ? this.#spellings.get(value) : undefined) ?? former
    for (const tag of isObject ? this.#tags.values() : []) {
      if (!tag.check(value as object)) continue
      const content = spelling?.kind === 'registered' ? spelling.content : undefined
      return tagged(tag.key, this.#write(tag.toJson(value as object), content, sessionKey))
    }
    const ours = writeScalar(value)
    if (ours !== undefined)
      return spelling?.kind === 'scalar' && spelling.ours === ours ? spelling.theirs : ours
    if (Array.isArray(value)) return this.#writeList(value, spelling, sessionKey)
    if (isObject && isPlainObject(value)) return this.#writeDict(value, spelling, sessionKey)
    const kind = isObject ? `an instance of ${value.constructor?.name}` : `a ${typeof value}`
    throw new TypeError(
      `Flask's session cookie cannot store the key ${JSON.stringify(sessionKey)}: its value holds ${kind}. Store JSON data, dates, bytes or Markup, or register a tag that the Flask app has too.`,
    )
  }

  #writeList(list: unknown[], spelling: Spelling | undefined, sessionKey: string): string {
    const { items = [], isTuple = false } = spelling?.kind === 'list' ? spelling : {}
    const written = Array.from(list, (item, index) => {
      // A number or a string has no identity to follow when it moves, so it is looked for by its value.
      const ours = writeScalar(item)
      const isSame = (other: Spelling | undefined): boolean => other?.kind === 'scalar' && other.ours === ours
      const former = ours === undefined || isSame(items[index]) ? items[index] : items.find(isSame)
      return this.#write(item, former, sessionKey)
    })
    return isTuple ? tagged(TUPLE, `[${written}]`) : `[${written}]`
  }

  #writeDict(
    dict: Record<string, unknown>,
    spelling: Spelling | undefined,
    sessionKey: string | undefined,
  ): string {
    const former = spelling?.kind === 'dict' ? spelling : undefined
    const keys = [...new Set([...(former?.members.keys() ?? []), ...Object.keys(dict)])].filter(
      (key) => Object.hasOwn(dict, key) && dict[key] !== undefined,
    )
    const writeMember = (key: string): string =>
      this.#write(dict[key], former?.members.get(key), sessionKey ?? key)
    const [only] = keys
    if (only !== undefined && keys.length === 1) {
      // A new dict that looks like a tag is escaped. One that came from Flask is written as it came, since it may be
      // a tag that only the Flask app knows.
      const wasOnlyKey = former?.members.size === 1 && former.members.has(only)
      const isEscaped = wasOnlyKey ? former.isEscaped : only.startsWith(' ') || this.#tags.has(only)
      if (isEscaped) return tagged(ESCAPED_DICT, tagged(only + ESCAPE_SUFFIX, writeMember(only)))
    }
    return `{${keys.map((key) => `${JSON.stringify(key)}:${writeMember(key)}`)}}`
  }
}

function scalar(value: unknown, theirs: string): Read {
  return [value, { kind: 'scalar', theirs, ours: writeScalar(value) }]
}

function tagged(key: string, content: string): string {
  return `{${JSON.stringify(key)}:${content}}`
}

/** The text for a value that holds no others, or `undefined` if `value` is not one. */
function writeScalar(value: unknown): string | undefined {
  if (value === null || value === undefined) return 'null'
  if (typeof value === 'string') return JSON.stringify(value)
  if (Object.is(value, -0)) return '-0.0'
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean')
    return String(value)
  if (value instanceof Markup) return tagged(' m', JSON.stringify(value.toHtml()))
  if (types.isUint8Array(value)) return tagged(' b', `"${Buffer.from(value).toString('base64')}"`)
  return types.isDate(value) ? tagged(' d', `"${value.toUTCString()}"`) : undefined
}

function parseHttpDate(text: string): Date | undefined {
  const date = new Date(text)
  return Number.isNaN(date.getTime()) ? undefined : date
}

/** Judges by the length of the prototype chain, so that it also works where a test runner has its own `Object`. */
function isPlainObject(value: object): value is Record<string, unknown> {
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}
