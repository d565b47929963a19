// A browser doesn't say which of its fields are passwords, so they are known by their names and by the schema.
import type { MultiDict } from 'ampoule/toolkit'
import { type Shape, shapeAt } from './shape.js'

const PASSWORD_PART = /pass(?:wor[dt]|wd|phrase|code)|pwd|kennwort|contrase[nñ]a|mot.?de.?passe/i
const PASSWORD_WORD = /^(?:pass|pw|pin|otp|totp|cvv|cvc|secret|senha)$/
/** Names for the second entry of a password, which count only in a form that has a password. */
const REPEAT_WORD = /^(?:confirm|confirmation|repeat|retype|again|verify)$/
const QUOTED_NUMBER = /(?<=\b(?:received|was|got) )\d+/gi
const HIDDEN = '•••'
const MAX_MESSAGE_LENGTH = 2000
const MAX_SECRETS = 200

/** Tells the fields of a form that must never be sent back to the browser. */
export class Secrets {
  readonly #shape: Shape
  readonly #named: readonly string[]
  readonly #hasPassword: boolean
  /** What the user typed into secret fields. */
  readonly #texts = new Set<string>()

  /** `named` are the fields that the app says are secret, beside those that look it. */
  constructor(shape: Shape, named: readonly string[], typed: MultiDict) {
    this.#shape = shape
    this.#named = named
    this.#hasPassword = [...(shape.members?.keys() ?? []), ...typed.keys()].some((name) =>
      this.#isPassword(name),
    )
    for (const [name, text] of typed) if (text.trim() !== '' && this.has(name)) this.#texts.add(text)
  }

  /** Whether the field `name` is secret. */
  has(name: string): boolean {
    if (this.#isPassword(name)) return true
    return this.#hasPassword && this.#mayBeText(name) && wordsOf(name).every((word) => REPEAT_WORD.test(word))
  }

  /** Whether `text` was typed into a secret field, as it is when a field of another name repeats a password. */
  isTyped(text: string): boolean {
    return this.#texts.has(text)
  }

  /** A schema's message without the secrets in it. Valibot and ArkType quote the value that they refuse. */
  hideIn(message: string): string {
    // No real form has this many, and searching each message for them all would block the server.
    if (this.#texts.size > MAX_SECRETS) return HIDDEN
    let hidden = message.length > MAX_MESSAGE_LENGTH ? this.#shorten(message) : message
    // A secret that the schema got as a number is quoted as one: with no quotation marks, and no leading zeros.
    const numbers = new Set(Array.from(this.#texts, (text) => (text.length < 40 ? Number(text) : undefined)))
    hidden = hidden.replace(QUOTED_NUMBER, (digits) => (numbers.has(Number(digits)) ? HIDDEN : digits))
    for (const text of this.#texts) {
      const trimmed = text.trim()
      if (trimmed.length > hidden.length) continue
      const spellings =
        text.length > hidden.length ? [trimmed] : [JSON.stringify(text).slice(1, -1), text, trimmed]
      for (const spelling of spellings) {
        // A very short secret, or the word "password", may be the message's own text too. It is hidden only in quotes.
        const isDistinct = spelling.length > 3 && spelling.toLowerCase() !== 'password'
        hidden = isDistinct
          ? hidden.replaceAll(spelling, HIDDEN)
          : hidden.replaceAll(`"${spelling}"`, `"${HIDDEN}"`)
      }
    }
    return hidden
  }

  /** The start of a message that repeats a long value. It ends before any secret, so as not to keep half of one. */
  #shorten(message: string): string {
    let start = message.slice(0, 200).split('"', 1)[0] as string
    for (const text of this.#texts) start = start.split(text.trim().slice(0, 4), 1)[0] as string
    return `${start}…`
  }

  #isPassword(name: string): boolean {
    const isNamed = this.#named.some((named) => name === named || name.startsWith(`${named}.`))
    if (isNamed || shapeAt(this.#shape, name)?.format === 'password') return true
    return (
      this.#mayBeText(name) &&
      (PASSWORD_PART.test(name) || wordsOf(name).some((word) => PASSWORD_WORD.test(word)))
    )
  }

  /** A box such as `showPassword`, or a choice, is no secret. */
  #mayBeText(name: string): boolean {
    const shape = shapeAt(this.#shape, name)
    return !shape?.type.startsWith('boolean') && !shape?.choices
  }
}

/** The words of a field's name, in lower case: `newEmail`, `new_email` and `new.email2` all have `new` and `email`. */
export function wordsOf(name: string): string[] {
  const words = name.slice(0, 100).match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+/gu) ?? [name]
  return words.map((word) => word.toLowerCase())
}
