import { lazy } from '../lazy.js'

const loadCrypto = lazy(() => process.getBuiltinModule('node:crypto'))

const MAX_WRONG_PINS = 10
const MIN_LENGTH = 4

/** The console's PIN. After too many wrong ones it accepts none, for as long as the process lives. */
export class PinLock {
  readonly pin: string
  #wrong = 0

  constructor(pin: string = randomPin()) {
    if (typeof pin !== 'string' || significant(pin).length < MIN_LENGTH) {
      throw new TypeError(
        `The debugger's PIN (the pin option or AMPOULE_DEBUG_PIN) must be a string of at least ${MIN_LENGTH} characters. It can't be turned off.`,
      )
    }
    this.pin = pin
  }

  /** Never waits, so guesses that arrive together are still counted one by one. A right one forgives none. */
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
  return loadCrypto().createHash('sha256').update(significant(pin)).digest()
}

function significant(pin: string): string {
  return pin.replace(/[\s-]/g, '')
}
