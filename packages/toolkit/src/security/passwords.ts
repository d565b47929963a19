import { promisify } from 'node:util'
import { lazy } from '../lazy.js'
import { checkOptions, type OptionNames } from '../options.js'

const crypto = lazy(() => process.getBuiltinModule('node:crypto'))

const SALT_CHARACTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789'
const STORED_HASH = /^([^$]+)\$([^$]*)\$((?:[\da-f]{2})+)$/
const SCRYPT = /^scrypt(?::([1-9]\d*):([1-9]\d*):([1-9]\d*))?$/
const PBKDF2 = /^pbkdf2(?::([\w-]+)(?::([1-9]\d*))?)?$/

/** How a password is hashed. */
export interface PasswordHashOptions {
  /** `scrypt` (the default), `scrypt:N:r:p`, `pbkdf2`, `pbkdf2:digest` or `pbkdf2:digest:iterations`. */
  method?: string | undefined
  /** Characters of random salt: 16 by default. */
  saltLength?: number | undefined
}

const OPTION_NAMES: OptionNames<PasswordHashOptions> = { method: true, saltLength: true }

interface Method {
  /** With every parameter written out, so that stored hashes outlive a change of defaults. */
  name: string
  derive(password: string, salt: string): Promise<Buffer>
}

/** Hashes a password for storing, off the main thread. The result, `method$salt$hash`, is Werkzeug's format. */
export async function generatePasswordHash(
  password: string,
  options: PasswordHashOptions = {},
): Promise<string> {
  checkOptions('generatePasswordHash', options, OPTION_NAMES)
  const { method = 'scrypt', saltLength = 16 } = options
  if (typeof password !== 'string')
    throw new TypeError(`A password must be a string, not ${typeof password}.`)
  if (!Number.isInteger(saltLength) || saltLength < 1) {
    throw new TypeError(`saltLength must be a whole number from 1 up, not ${saltLength}.`)
  }
  const { name, derive } = parseMethod(method)
  const salt = Array.from(
    { length: saltLength },
    () => SALT_CHARACTERS[crypto().randomInt(SALT_CHARACTERS.length)],
  ).join('')
  return `${name}$${salt}$${(await derive(password, salt)).toString('hex')}`
}

/**
 * Whether `password` is the one that `hash` was made from, here or by Werkzeug. A missing password, or something that
 * is no hash, matches nothing. A hash made by an unknown method is an error.
 */
export async function checkPasswordHash(
  hash: string | null | undefined,
  password: string | null | undefined,
): Promise<boolean> {
  const [, method, salt = '', digest = ''] = STORED_HASH.exec(hash ?? '') ?? []
  if (method === undefined || typeof password !== 'string') return false
  const expected = Buffer.from(digest, 'hex')
  const actual = await parseMethod(method).derive(password, salt)
  return actual.length === expected.length && crypto().timingSafeEqual(actual, expected)
}

function parseMethod(method: string): Method {
  const scrypt = SCRYPT.exec(method)
  if (scrypt) return scryptMethod(Number(scrypt[1] ?? 32_768), Number(scrypt[2] ?? 8), Number(scrypt[3] ?? 1))
  const pbkdf2 = PBKDF2.exec(method)
  if (pbkdf2) return pbkdf2Method(pbkdf2[1] ?? 'sha256', Number(pbkdf2[2] ?? 1_000_000))
  throw new TypeError(
    `${JSON.stringify(method)} is not a password hash method. Use "scrypt", "scrypt:N:r:p" or "pbkdf2:digest:iterations".`,
  )
}

function scryptMethod(N: number, r: number, p: number): Method {
  if (N < 2 || !Number.isInteger(Math.log2(N)))
    throw new TypeError(`scrypt's N must be a power of 2, not ${N}.`)
  // Node's own cap of 32 MiB is just short of what the default parameters need.
  const maxmem = 128 * r * (N + p + 2)
  return {
    name: `scrypt:${N}:${r}:${p}`,
    derive: (password, salt) =>
      new Promise((resolve, reject) => {
        crypto().scrypt(password, salt, 64, { N, r, p, maxmem }, (error, key) =>
          error ? reject(error) : resolve(key),
        )
      }),
  }
}

function pbkdf2Method(digest: string, iterations: number): Method {
  // Python writes sha3_256 where OpenSSL has sha3-256.
  const algorithm = digest.replace('_', '-')
  if (!crypto().getHashes().includes(algorithm.toLowerCase())) {
    throw new TypeError(`${JSON.stringify(digest)} is not a digest for pbkdf2. Use "sha256" or "sha512".`)
  }
  const length = crypto().createHash(algorithm).digest().length
  return {
    name: `pbkdf2:${digest}:${iterations}`,
    derive: (password, salt) => promisify(crypto().pbkdf2)(password, salt, iterations, length, algorithm),
  }
}
