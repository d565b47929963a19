import {
  BadRequest,
  checkOptions,
  type HTTPExceptionOptions,
  type OptionNames,
  warnOnce,
} from '@ampoule/toolkit'
import { fallbackSecrets, isSecret, JwtSigner, type Secret, type SecretConfig } from './jwt.js'
import { decodeValue, encodeValue } from './tagged-json.js'

const FORMAT_VERSION = 1
/** Put before the purpose to make the key's label. The session cookie's label does not start like this. */
const LABEL_PREFIX = 'ampoule.signer:'

/** The options of `Signer.verify`. */
export interface VerifyOptions {
  /** Seconds after signing for which a token is good. By default it is good for ever. */
  maxAge?: number | undefined
}

const VERIFY_OPTIONS: OptionNames<VerifyOptions> = { maxAge: true }

/** A token is missing, was changed, or was signed for another purpose or with another key. Unhandled, it is a 400. */
export class BadSignature extends BadRequest {
  static override description = 'The link or token is not valid.'
}

/** A token is genuine, but older than `maxAge`. */
export class SignatureExpired extends BadSignature {
  static override description = 'The link or token has expired.'

  /** When the token was signed. */
  readonly dateSigned: Date | undefined

  constructor(
    description?: string,
    { dateSigned, ...options }: HTTPExceptionOptions & { dateSigned?: Date } = {},
  ) {
    super(description, options)
    this.dateSigned = dateSigned
  }
}

/** Makes and checks tokens for one purpose, such as a password reset. A token can be read by anyone, but not changed. */
export class Signer<Value = unknown> {
  readonly #config: SecretConfig
  readonly #jwt: JwtSigner

  /** @internal Use `app.signer(purpose)`. */
  constructor(config: SecretConfig, purpose: string) {
    if (typeof purpose !== 'string' || purpose === '') {
      throw new TypeError("A signer needs the name of its purpose, as in app.signer('password-reset').")
    }
    this.#config = config
    this.#jwt = new JwtSigner(LABEL_PREFIX + purpose)
  }

  /** A token that holds `value` and the time, and is safe in a URL. It takes the kinds of value that a session does. */
  sign(value: Value): string
  sign(value: Value, options?: unknown): string {
    if (typeof options === 'object' && options !== null)
      warnOnce(
        "Signer.sign takes no options. To limit a token's life, use verify(token, { maxAge: seconds }).",
      )
    const data = encodeValue(value, 'A token cannot hold this value')
    return this.#jwt.sign(`{"v":${FORMAT_VERSION},"iat":${now()},"d":${data}}`, this.#secret())
  }

  /** The value in `token`. Throws `BadSignature`, or its subclass `SignatureExpired`. */
  verify(token: string | null | undefined, options: VerifyOptions = {}): Value {
    const maxAge = maxAgeOf(options)
    const { signedAt, data } = this.#open(token)
    if (now() - signedAt > maxAge) {
      throw new SignatureExpired(undefined, { dateSigned: new Date(signedAt * 1000) })
    }
    try {
      return decodeValue(data) as Value
    } catch (cause) {
      throw new BadSignature(undefined, { cause })
    }
  }

  #open(token: unknown): { signedAt: number; data: unknown } {
    for (const secret of [this.#secret(), ...fallbackSecrets(this.#config)]) {
      const claims = typeof token === 'string' ? this.#jwt.verify(token, secret) : undefined
      if (claims === undefined || claims instanceof Uint8Array) continue
      if (claims.v === FORMAT_VERSION && typeof claims.iat === 'number') {
        return { signedAt: claims.iat, data: claims.d }
      }
    }
    throw new BadSignature()
  }

  #secret(): Secret {
    const secret = this.#config.SECRET_KEY
    if (isSecret(secret)) return secret
    throw new Error('Tokens need a secret key. Set app.config.SECRET_KEY to a long random value.')
  }
}

/** The `maxAge` in `options`. One that is not a number throws, since ignoring it would leave a token good for ever. */
function maxAgeOf(options: VerifyOptions): number {
  if (typeof options !== 'object') throw new TypeError('Give verify its limit as { maxAge: seconds }.')
  checkOptions('Signer.verify', options, VERIFY_OPTIONS)
  const { maxAge = Number.POSITIVE_INFINITY } = options
  if (typeof maxAge === 'number' && !Number.isNaN(maxAge)) return maxAge
  throw new TypeError(`A token's maxAge must be a number of seconds, not ${String(maxAge)}.`)
}

function now(): number {
  return Math.floor(Date.now() / 1000)
}
