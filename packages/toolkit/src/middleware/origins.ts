import { describe } from '../gateway/chunks.js'
import { toList } from './options.js'

/** An origin such as `https://example.org` or `https://*.example.org`, a pattern for a whole origin, or a test. */
export type OriginRule = string | RegExp | ((origin: string) => boolean)

type OriginTest = (origin: string) => boolean

const ORIGIN = /^[a-z][a-z\d+.-]*:\/\/(?:[\w.~-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i

/** Makes a test of `rules`. Rules see only well-formed origins, and `null` passes only if it is listed. */
export function originTest(
  option: string,
  rules: OriginRule | readonly OriginRule[] | undefined,
): OriginTest {
  const allowsNull = toList(rules).includes('null')
  const tests = toList(rules)
    .filter((rule) => rule !== 'null')
    .map((rule) => testOf(option, rule))
  return (origin) =>
    origin === 'null'
      ? allowsNull
      : origin.length <= 300 && ORIGIN.test(origin) && tests.some((test) => test(origin))
}

function testOf(option: string, rule: OriginRule): OriginTest {
  if (typeof rule === 'function') return (origin) => verdict(option, rule(origin))
  if (rule instanceof RegExp) {
    // Anchored, or /example\.org/ would admit example.org.evil.test.
    const whole = new RegExp(`^(?:${rule.source})$`, rule.flags.replace(/[gy]/g, ''))
    return (origin) => whole.test(origin)
  }
  const hasWildcard = typeof rule === 'string' && rule.includes('://*.')
  const exact = normalise(hasWildcard ? rule.replace('://*.', '://') : rule)
  if (exact === undefined) {
    throw new TypeError(
      `${option} has ${describe(rule)}, which is not an origin. Write a scheme and a host with no path, such as 'https://example.org' or 'https://*.example.org'.`,
    )
  }
  if (!hasWildcard) return (origin) => origin === exact
  const [scheme, host] = exact.split('://')
  return (origin) => origin.startsWith(`${scheme}://`) && origin.endsWith(`.${host}`)
}

/** As a browser writes it: in lower case and ASCII, with no default port. */
function normalise(written: string): string | undefined {
  if (typeof written !== 'string' || !URL.canParse(written)) return undefined
  const url = new URL(written)
  const origin = `${url.protocol}//${url.host}`
  return ORIGIN.test(origin) && url.href.replace(/\/$/, '') === origin ? origin : undefined
}

/** The answer of a user's test. A promise is always truthy, and would let everything through. */
export function verdict(option: string, answer: unknown): boolean {
  if (answer instanceof Promise) {
    answer.catch(() => {})
    throw new TypeError(`A function in ${option} must return true or false at once, not a promise.`)
  }
  return Boolean(answer)
}
