import { checkOptions, type OptionNames } from '@ampoule/toolkit'
import { decodeSessionEntries, encodeEntry, TaggedJSONSerializer } from './tagged-json.js'

/** The types of your session's keys. Add to it with `declare module 'ampoule'`; other keys are `unknown`. */
export interface SessionData {}

/** Any string, with the keys of `SessionData` offered first. */
export type SessionKey = keyof SessionData | (string & {})

/** The type that `SessionData` gives the key, or `unknown`. */
export type SessionValue<Key> = Key extends keyof SessionData ? SessionData[Key] : unknown

/** The key's type or the fallback's. One that fits the key's type, such as `[]`, adds nothing to it. */
type ValueOr<Key, Fallback> =
  Exclude<SessionValue<Key>, undefined> | Exclude<Fallback, NonNullable<SessionValue<Key>>>

/** A session's entries, as an object or as pairs. */
export type SessionInit = Readonly<Record<string, unknown>> | Iterable<readonly [string, unknown]>

/** The options of a `Session`. */
interface SessionOptions {
  permanent?: boolean
  isNew?: boolean
  /** The store's `serializer`, for the session to hold values that have a registered tag. */
  serializer?: TaggedJSONSerializer | undefined
}

const OPTIONS: OptionNames<SessionOptions> = { permanent: true, isNew: true, serializer: true }
const FORMAT_VERSION = 1

/** The key under which flashed messages wait. */
export const FLASHES_KEY = '_flashes'

/** What is remembered about one client from request to request. */
export class Session implements Iterable<[string, unknown]> {
  /** Whether this request has used the session. */
  accessed = false
  /** Whether the client came without a valid session. */
  isNew: boolean

  #entries = new Map<string, unknown>()
  #permanent: boolean
  #modified = false
  #needsNewId = false
  /** How each object looked when it was handed out, to notice a change in place. */
  #snapshots: Map<string, string> | undefined
  #readOnlyReason: string | undefined
  #serializer: TaggedJSONSerializer | undefined

  /** A session that holds `entries`, unmodified. Without entries it counts as new. */
  constructor(entries?: SessionInit | null, options?: SessionOptions) {
    checkOptions('Session', options, OPTIONS)
    // A store of the user's may have something else under this name.
    if (options?.serializer instanceof TaggedJSONSerializer) this.#serializer = options.serializer
    if (entries) this.#entries = new Map(pairsOf(entries))
    this.#permanent = options?.permanent ?? false
    this.isNew = options?.isNew ?? !entries
  }

  /** Reads what `serialize` wrote. Anything else gives `undefined`. */
  static deserialize(text: string, options?: Pick<SessionOptions, 'serializer'>): Session | undefined {
    checkOptions('Session.deserialize', options, { serializer: true })
    try {
      return Session.fromRecord(JSON.parse(text), options?.serializer)
    } catch {
      return undefined
    }
  }

  /** @internal Reads the parsed form of what `serialize` wrote. Anything else gives `undefined`. */
  static fromRecord(
    record: Readonly<Record<string, unknown>>,
    serializer: TaggedJSONSerializer | undefined,
  ): Session | undefined {
    const { v: version, p: permanent, d: data } = record
    if (version !== FORMAT_VERSION || typeof data !== 'object' || !data || Array.isArray(data))
      return undefined
    const entries = decodeSessionEntries(data, serializer)
    if (!entries) return undefined
    const session = new Session()
    session.#entries = entries
    session.#serializer = serializer
    session.#permanent = permanent === true
    session.isNew = false
    return session
  }

  /** The entries and `permanent` as versioned JSON text, stamped with the time, for a store to keep. */
  serialize(): string {
    let members = ''
    for (const [key, value] of this.#entries)
      members += `${members && ','}${encodeEntry(key, value, this.#serializer)}`
    const now = Math.floor(Date.now() / 1000)
    return `{"v":${FORMAT_VERSION},"iat":${now},${this.#permanent ? '"p":true,' : ''}"d":{${members}}}`
  }

  /** Whether the session outlives the browser's window, for `PERMANENT_SESSION_LIFETIME` seconds. */
  get permanent(): boolean {
    return this.#permanent
  }

  set permanent(permanent: boolean) {
    this.#checkWritable()
    this.#modified ||= this.#permanent !== Boolean(permanent)
    this.#permanent = Boolean(permanent)
  }

  /** Whether there is something to save. A nested value that was changed in place counts. */
  get modified(): boolean {
    if (this.#modified || !this.#snapshots) return this.#modified
    for (const [key, snapshot] of this.#snapshots) {
      if (encodeEntry(key, this.#entries.get(key), this.#serializer) !== snapshot) return true
    }
    return false
  }

  set modified(modified: boolean) {
    if (modified) this.#checkWritable()
    else this.#snapshots = undefined
    this.#modified = modified
  }

  /** Whether `regenerate` or `clear` was called. A store that has ids reads this when it saves. */
  get needsNewId(): boolean {
    return this.#needsNewId
  }

  /** The number of keys. */
  get size(): number {
    return this.#entries.size
  }

  /** The value of `key`, or `fallback` if there is none. */
  get<Key extends SessionKey>(key: Key): SessionValue<Key> | undefined
  get<Key extends SessionKey, Fallback>(key: Key, fallback: Fallback): ValueOr<Key, Fallback>
  get(key: string, fallback?: unknown): unknown {
    const value = this.#entries.get(key)
    if (typeof value === 'object' && value !== null) this.#snapshot(key, value)
    return value === undefined ? fallback : value
  }

  /** Whether `key` is there. */
  has(key: SessionKey): boolean {
    return this.#entries.has(key)
  }

  /** Stores `value`. One that would not come back the same, such as an instance of a class with no tag, throws. */
  set<Key extends SessionKey>(key: Key, value: SessionValue<Key>): this {
    this.#checkWritable()
    if (typeof key !== 'string') throw new TypeError(`A session's key must be a string, not ${String(key)}.`)
    // Encoded here as well as on saving, so that the stack trace shows the line at fault.
    if (typeof value !== 'string' && typeof value !== 'number') encodeEntry(key, value, this.#serializer)
    this.#entries.set(key, value)
    this.#modified = true
    return this
  }

  /** The value of `key`, which is first set to `value` if there is none. */
  setDefault<Key extends SessionKey, Value extends SessionValue<Key>>(
    key: Key,
    value: Value,
  ): Key extends keyof SessionData ? Exclude<SessionData[Key], undefined> : Value
  setDefault(key: string, value: unknown): unknown {
    if (this.#entries.get(key) === undefined) this.set(key, value)
    return this.get(key)
  }

  /** Sets each of `entries`. */
  update(entries: SessionInit & (Partial<SessionData> | Iterable<unknown>)): void {
    for (const [key, value] of pairsOf(entries)) this.set(key, value)
  }

  /** Removes `key`, and tells whether it was there. */
  delete(key: SessionKey): boolean {
    this.#checkWritable()
    const existed = this.#entries.delete(key)
    this.#modified ||= existed
    return existed
  }

  /** Removes `key` and returns its value, or `fallback` if there is none. */
  pop<Key extends SessionKey>(key: Key): SessionValue<Key> | undefined
  pop<Key extends SessionKey, Fallback>(key: Key, fallback: Fallback): ValueOr<Key, Fallback>
  pop(key: string, fallback?: unknown): unknown {
    const value = this.#entries.get(key)
    this.delete(key)
    return value === undefined ? fallback : value
  }

  /** Removes every key, and ends `permanent`. What is stored afterwards gets a new id, as with `regenerate`. */
  clear(): void {
    this.regenerate()
    this.#entries.clear()
    this.#permanent = false
  }

  /** Asks a server-side store for a new id, keeping the data. Call it at log-in. A cookie is just sent again. */
  regenerate(): void {
    this.modified = true
    this.#needsNewId = true
  }

  keys(): IterableIterator<string> {
    return this.#entries.keys()
  }

  *values(): IterableIterator<unknown> {
    for (const key of this.keys()) yield this.get(key)
  }

  *entries(): IterableIterator<[string, unknown]> {
    for (const key of this.keys()) yield [key, this.get(key)]
  }

  [Symbol.iterator](): IterableIterator<[string, unknown]> {
    return this.entries()
  }

  /** The entries as a new object. */
  toObject(): Partial<SessionData> & Record<string, unknown> {
    return Object.fromEntries(this)
  }

  toJSON(): Record<string, unknown> {
    return this.toObject()
  }

  [Symbol.for('nodejs.util.inspect.custom')](): unknown {
    return this.#entries
  }

  /** @internal Makes every write throw an error with this message, or with `undefined` allows writes again. */
  refuseWrites(message: string | undefined): void {
    this.#readOnlyReason = message
  }

  #checkWritable(): void {
    if (this.#readOnlyReason !== undefined) throw new Error(this.#readOnlyReason)
  }

  #snapshot(key: string, value: object): void {
    if (this.#modified || this.#snapshots?.has(key)) return
    this.#snapshots ??= new Map()
    this.#snapshots.set(key, encodeEntry(key, value, this.#serializer))
  }
}

function pairsOf(entries: SessionInit): Iterable<readonly [string, unknown]> {
  return Symbol.iterator in entries ? entries : Object.entries(entries)
}
