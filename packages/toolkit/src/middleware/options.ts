import { describe } from '../gateway/chunks.js'

/** Throws for an option that `owner` doesn't have. A warning would not do: a misspelt one could weaken a protection. */
export function checkOptionNames(owner: string, options: object, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null) {
    throw new TypeError(`The options of ${owner} must be an object, not ${describe(options)}.`)
  }
  const unknown = Object.keys(options).find((name) => !known.includes(name))
  if (unknown !== undefined) {
    throw new TypeError(`${owner} has no option ${describe(unknown)}. Its options are ${known.join(', ')}.`)
  }
}

/** Gives `value` back if it is a whole number from `least` to `most`, and throws otherwise. */
export function wholeNumber(name: string, value: number, least = 0, most = Infinity): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value
  const range = most === Infinity ? `${least} up` : `${least} to ${most}`
  throw new TypeError(`${name} must be a whole number from ${range}, not ${describe(value)}.`)
}

/** An option that takes one value or several, as a list. */
export function toList<T>(value: T | readonly T[] | undefined): readonly T[] {
  if (value === undefined) return []
  return Array.isArray(value) ? value : [value as T]
}
