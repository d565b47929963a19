// Keys and JSON Web Tokens, as the session cookie and `app.signer` use them.
import type { KeyObject } from 'node:crypto'
import type { Algorithm } from 'jsonwebtoken'
import type { ConfigValues } from '../config/keys.js'
import { lazy } from '../lazy.js'
import { loadJwt } from '../libraries.js'

const loadCrypto = lazy(() => process.getBuiltinModule('node:crypto'))

const MAX_CACHED_KEYS = 64
const VERIFY_OPTIONS: { algorithms: Algorithm[] } = { algorithms: ['HS256'] }

/** `SECRET_KEY`, or one of its fallbacks. */
export type Secret = string | Uint8Array

/** The config keys that hold secrets. */
export type SecretConfig = Pick<ConfigValues, 'SECRET_KEY' | 'SECRET_KEY_FALLBACKS'>

/** The parsed payload of a token. */
export type Claims = Readonly<Record<string, unknown>>

interface DerivedKey {
  /** Given anything but a `KeyObject`, jsonwebtoken spends most of its time finding out what kind of key it is. */
  object: KeyObject
  /** A copy of a secret that is bytes, to notice when the original is overwritten in place. */
  bytes: Buffer | undefined
}

/** Whether `secret` is set. An empty one counts as unset, since anyone could sign with it. */
export function isSecret(secret: Secret | null | undefined): secret is Secret {
  return secret !== undefined && secret !== null && secret.length !== 0
}

/** The earlier secrets, which are still good for reading. */
export function fallbackSecrets(config: SecretConfig): Secret[] {
  const fallbacks = config.SECRET_KEY_FALLBACKS ?? []
  // A string would be taken letter by letter, and anyone can sign with a key of one letter.
  if (!Array.isArray(fallbacks)) throw new TypeError('SECRET_KEY_FALLBACKS must be an array of keys.')
  return fallbacks.filter(isSecret)
}

/**
 * Signs and checks HS256 tokens. Its key is derived from a secret and a label, so tokens made under one label fail
 * under any other. A token's age is the caller's to check.
 */
export class JwtSigner {
  readonly #label: string
  readonly #keys = new Map<Secret, DerivedKey>()

  constructor(label: string) {
    this.#label = label
  }

  /** A token that carries `payload` unchanged. Claims are given as JSON text, which spares jsonwebtoken a copy. */
  sign(payload: string | Buffer, secret: Secret): string {
    const key = this.#keyFor(secret)
    if (typeof payload === 'string') return loadJwt().sign(payload, key)
    // jsonwebtoken would read a Buffer as UTF-8. In Latin-1 each byte stays as it is.
    return loadJwt().sign(payload.toString('latin1'), key, { encoding: 'latin1' })
  }

  /** The payload of `token` if `secret` signed it: parsed if it is a JSON object, and otherwise as bytes. */
  verify(token: string, secret: Secret): Claims | Buffer | undefined {
    const key = this.#keyFor(secret)
    const jwt = loadJwt()
    try {
      const payload = jwt.verify(token, key, VERIFY_OPTIONS)
      // jsonwebtoken gives any other payload as UTF-8 text, which would spoil binary data.
      return typeof payload === 'object' ? payload : Buffer.from(token.split('.')[1] ?? '', 'base64url')
    } catch {
      return undefined
    }
  }

  #keyFor(secret: Secret): KeyObject {
    const cached = this.#keys.get(secret)
    if (cached && (typeof secret === 'string' || cached.bytes?.equals(secret))) return cached.object
    if (typeof secret !== 'string' && !(secret instanceof Uint8Array)) {
      throw new TypeError(
        `SECRET_KEY and each of SECRET_KEY_FALLBACKS must be a string or bytes, not of type ${typeof secret}.`,
      )
    }
    const { createHmac, createSecretKey } = loadCrypto()
    const object = createSecretKey(createHmac('sha256', secret).update(this.#label).digest())
    if (this.#keys.size === MAX_CACHED_KEYS) this.#keys.clear()
    this.#keys.set(secret, { object, bytes: typeof secret === 'string' ? undefined : Buffer.from(secret) })
    return object
  }
}
