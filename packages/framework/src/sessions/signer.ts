import type { KeyObject } from 'node:crypto'
import type { Algorithm } from 'jsonwebtoken'
import { lazy } from '../lazy.js'
import { loadJwt } from '../libraries.js'

const loadCrypto = lazy(() => process.getBuiltinModule('node:crypto'))

/** Mixed into the key, so that a session and another token signed with `SECRET_KEY` can't pass for each other. */
const KEY_PURPOSE = 'ampoule.session'
const MAX_KEYS = 64
const VERIFY_OPTIONS: { algorithms: Algorithm[] } = { algorithms: ['HS256'] }

/** `SECRET_KEY`, or one of its fallbacks. */
export type Secret = string | Uint8Array

/** What a token says. */
export type Claims = Readonly<Record<string, unknown>>

interface SigningKey {
  /** Given anything else, jsonwebtoken spends most of its time finding out what kind of key it is. */
  object: KeyObject
  /** A copy of a secret that is bytes, since those can be overwritten in place. */
  bytes: Buffer | undefined
}

/** Signs and checks session tokens. Their age is the caller's to check. */
export class Signer {
  readonly #keys = new Map<Secret, SigningKey>()

  /** An HS256 token of `claims`, which are JSON text: jsonwebtoken would copy, check and serialise an object. */
  sign(claims: string, secret: Secret): string {
    return loadJwt().sign(claims, this.#keyFor(secret).object)
  }

  /** The claims of `token`, if `secret` signed it. */
  verify(token: string, secret: Secret): Claims | undefined {
    return checkSignature(token, this.#keyFor(secret).object)
  }

  #keyFor(secret: Secret): SigningKey {
    let key = this.#keys.get(secret)
    if (key && (typeof secret === 'string' || key.bytes?.equals(secret))) return key
    if (typeof secret !== 'string' && !(secret instanceof Uint8Array)) {
      throw new TypeError(
        `SECRET_KEY and each of SECRET_KEY_FALLBACKS must be a string or bytes, not of type ${typeof secret}.`,
      )
    }
    const { createHmac, createSecretKey } = loadCrypto()
    key = {
      object: createSecretKey(createHmac('sha256', secret).update(KEY_PURPOSE).digest()),
      bytes: typeof secret === 'string' ? undefined : Buffer.from(secret),
    }
    if (this.#keys.size === MAX_KEYS) this.#keys.clear()
    this.#keys.set(secret, key)
    return key
  }
}

function checkSignature(token: string, key: KeyObject): Claims | undefined {
  const jwt = loadJwt()
  try {
    const claims = jwt.verify(token, key, VERIFY_OPTIONS)
    return typeof claims === 'object' ? claims : undefined
  } catch {
    return undefined
  }
}
