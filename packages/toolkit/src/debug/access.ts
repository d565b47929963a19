// Who may use the debugger's console: a client on this machine, on the debugger's own page, who knows the PIN.
import type { Environ } from '../gateway/protocol.js'
import { isTrustedHost } from '../http/host.js'
import { lazy } from '../lazy.js'

/** The names that no DNS server can point at this machine on behalf of another site. */
export const LOCAL_HOSTS: readonly string[] = ['.localhost', '127.0.0.1', '[::1]']

const LOOPBACK = /^(?:::1|(?:::ffff:)?127(?:\.\d{1,3}){3})$/i
const PROXY_HEADER = /forwarded|^via$|(?:real|client|connecting)-?ip$/

/** Whether the client is on this machine and asked for a trusted host. Behind a proxy, everyone would look local. */
export function isLocalClient(environ: Environ, trustedHosts: readonly string[]): boolean {
  return (
    LOOPBACK.test(environ.remoteAddr ?? '') &&
    !Object.keys(environ.headers).some((name) => PROXY_HEADER.test(name)) &&
    isTrustedHost(environ.host, trustedHosts)
  )
}

/** Whether a browser says that a page of another origin made the request. */
export function isCrossOrigin({ headers, scheme, host }: Environ): boolean {
  const { origin, 'sec-fetch-site': site } = headers
  if (site !== undefined && site !== 'same-origin') return true
  return origin !== undefined && origin !== `${scheme}://${host}`
}

const loadCrypto = lazy(() => process.getBuiltinModule('node:crypto'))

const MAX_WRONG_PINS = 10
const MIN_LENGTH = 4

/** The console's PIN. After too many wrong ones it accepts none, for as long as the process lives. */
export class PinLock {
  readonly pin: string
  #wrong = 0

  constructor(pin: string = randomPin()) {
    if (typeof pin !== 'string' || withoutSeparators(pin).length < MIN_LENGTH) {
      throw new TypeError(
        `The debugger's PIN (the pin option or AMPOULE_DEBUG_PIN) must be a string of at least ${MIN_LENGTH} characters. It can't be turned off.`,
      )
    }
    this.pin = pin
  }

  /** Checks a guess. It is synchronous, so simultaneous guesses are each counted. A right one doesn't reset the count. */
  check(guess: string): 'right' | 'wrong' | 'locked' {
    if (this.#wrong >= MAX_WRONG_PINS) return 'locked'
    if (loadCrypto().timingSafeEqual(digest(guess), digest(this.pin))) return 'right'
    return ++this.#wrong < MAX_WRONG_PINS ? 'wrong' : 'locked'
  }
}

/** Text that nobody can guess. */
export function randomToken(): string {
  return loadCrypto().randomBytes(16).toString('hex')
}

function randomPin(): string {
  return Array.from({ length: 3 }, () => String(loadCrypto().randomInt(1000)).padStart(3, '0')).join('-')
}

/** Digests have one length, so comparing them doesn't give away the PIN's. */
function digest(pin: string): Buffer {
  return loadCrypto().createHash('sha256').update(withoutSeparators(pin)).digest()
}

function withoutSeparators(pin: string): string {
  return pin.replace(/[\s-]/g, '')
}
