import type { KeyObject } from 'node:crypto'
import { createRequire } from 'node:module'
import type { VerifyOptions } from 'jsonwebtoken'
import { lazy } from '../lazy.js'

const require = createRequire(import.meta.url)
const loadJwt = lazy((): typeof import('jsonwebtoken') => require('jsonwebtoken'))
const loadCrypto = lazy((): typeof import('node:crypto') => require('node:crypto'))

/** Mixed into the key, so that a session and another token signed with `SECRET_KEY` can't pass for each other. */
const KEY_PURPOSE = 'ampoule.session'
const MAX_CACHED_KEYS = 64
const VERIFY_OPTIONS: VerifyOptions = { algorithms: ['HS256'] }

type Secret = string | Uint8Array

/** Signs and checks session tokens. It keeps each secret's `KeyObject`, which is slow to make. */
export class Signer {
  readonly #keys = new Map<Secret, KeyObject>()

  /** An HS256 token of `claims`, which are JSON text: jsonwebtoken would copy, check and serialise an object. */
  sign(claims: string, secret: Secret): string {
    return loadJwt().sign(claims, this.#keyFor(secret))
  }

  /** The claims of `token`, if `secret` signed it. */
  verify(token: string, secret: Secret): Record<string, unknown> | undefined {
    const key = this.#keyFor(secret)
    const jwt = loadJwt()
    try {
      const claims = jwt.verify(token, key, VERIFY_OPTIONS)
      return typeof claims === 'object' ? claims : undefined
    } catch {
      return undefined
    }
  }

  #keyFor(secret: Secret): KeyObject {
    let key = this.#keys.get(secret)
    if (key) return key
    if (typeof secret !== 'string' && !(secret instanceof Uint8Array)) {
      throw new TypeError(
        `SECRET_KEY and each of SECRET_KEY_FALLBACKS must be a string or bytes, not of type ${typeof secret}.`,
      )
    }
    const { createHmac, createSecretKey } = loadCrypto()
    key = createSecretKey(createHmac('sha256', secret).update(KEY_PURPOSE).digest())
    if (this.#keys.size === MAX_CACHED_KEYS) this.#keys.clear()
    this.#keys.set(secret, key)
    return key
  }
}
