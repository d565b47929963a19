import { createHmac, timingSafeEqual } from 'node:crypto'
import { deflateSync, inflateSync } from 'node:zlib'
import {
  Ampoule,
  SecureCookieSessionInterface,
  Session,
  type SessionApp,
  TaggedJSONSerializer,
} from 'ampoule'
import { checkOptions, type OptionNames } from 'ampoule/toolkit'
import { FlaskJson } from './flask-json.js'

/** The options of `FlaskCookieSessionInterface`, for a Flask app that has changed them in its own session interface. */
export interface FlaskCookieOptions {
  /** Flask's `salt`: `cookie-session` by default. */
  salt?: string | undefined
  /** The name of Flask's `digest_method`: `sha1` by default. */
  digestMethod?: string | undefined
}

const OPTIONS: OptionNames<FlaskCookieOptions> = { salt: true, digestMethod: true }
/** More than any cookie that a browser keeps can inflate to, so no session of Flask's is refused for its size. */
const MAX_INFLATED_BYTES = 4 * 1024 ** 2
/** The payload, with a dot before it if it is compressed; the time of signing; the signature. */
const COOKIE = /^((\.?)([\w-]+)\.([\w-]+))\.([\w-]+)$/
const PERMANENT_KEY = '_permanent'

/** Reads and writes Flask's own session cookie, so that a Flask app and this one can share their visitors' sessions. */
export class FlaskCookieSessionInterface extends SecureCookieSessionInterface {
  readonly #salt: string
  readonly #digestMethod: string
  /** The reader of each session, which knows how Flask had written its values. */
  readonly #readers = new WeakMap<Session, FlaskJson>()

  constructor(app: Ampoule, options?: FlaskCookieOptions)
  constructor(options?: FlaskCookieOptions)
  constructor(first?: Ampoule | FlaskCookieOptions, second?: FlaskCookieOptions) {
    super()
    const options = (first instanceof Ampoule ? second : (first ?? second)) ?? {}
    checkOptions('FlaskCookieSessionInterface', options, OPTIONS)
    this.#salt = options.salt ?? 'cookie-session'
    this.#digestMethod = options.digestMethod ?? 'sha1'
    // An unknown digest throws here, and not at each request.
    this.#sign('', 'any key')
    if (first instanceof Ampoule) this.initApp(first)
  }

  /** Makes this the app's `sessionInterface`, with the tags that were registered with the one before. */
  initApp(app: Ampoule): void {
    const { serializer } = app.sessionInterface
    if (serializer instanceof TaggedJSONSerializer) {
      for (const tag of serializer.tags.values()) this.serializer.register(tag, { force: true })
    }
    app.sessionInterface = this
  }

  protected override decodeCookie(
    app: SessionApp,
    value: string,
    secret: string | Uint8Array,
  ): Session | undefined {
    const [, signed = '', dot, payload = '', time = '', signature = ''] = COOKIE.exec(value) ?? []
    if (!isSameText(signature, this.#sign(signed, secret))) return undefined
    const age = now() - Number.parseInt(Buffer.from(time, 'base64url').toString('hex'), 16)
    if (!(age <= app.config.PERMANENT_SESSION_LIFETIME)) return undefined

    const reader = new FlaskJson(this.serializer.tags)
    let data: Record<string, unknown>
    try {
      const bytes = Buffer.from(payload, 'base64url')
      data = reader.read(
        (dot ? inflateSync(bytes, { maxOutputLength: MAX_INFLATED_BYTES }) : bytes).toString(),
      )
    } catch {
      return undefined
    }
    const { [PERMANENT_KEY]: permanent, ...entries } = data
    const session = new Session(entries, { permanent: Boolean(permanent), serializer: this.serializer })
    this.#readers.set(session, reader)
    return session
  }

  protected override encodeCookie(session: Session, secret: string | Uint8Array): string {
    const writer = this.#readers.get(session) ?? new FlaskJson(this.serializer.tags)
    const data = session.toObject()
    if (session.permanent || writer.hadKey(PERMANENT_KEY)) data[PERMANENT_KEY] = session.permanent
    const json = Buffer.from(writer.write(data))
    const compressed = deflateSync(json)
    const payload =
      compressed.length < json.length - 1
        ? `.${compressed.toString('base64url')}`
        : json.toString('base64url')
    const hexTime = now().toString(16)
    const time = Buffer.from(hexTime.length % 2 ? `0${hexTime}` : hexTime, 'hex').toString('base64url')
    return `${payload}.${time}.${this.#sign(`${payload}.${time}`, secret)}`
  }

  #sign(text: string, secret: string | Uint8Array): string {
    const key = createHmac(this.#digestMethod, secret).update(this.#salt).digest()
    return createHmac(this.#digestMethod, key).update(text).digest('base64url')
  }
}

function isSameText(given: string, expected: string): boolean {
  return given.length === expected.length && timingSafeEqual(Buffer.from(given), Buffer.from(expected))
}

function now(): number {
  return Math.floor(Date.now() / 1000)
}
