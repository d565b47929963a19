/** No more digits than these can lose anything as they are added up. */
const EXACT_DIGITS = 15

/** The number that `text` spells, if it is decimal digits alone. Several times as quick as a regex and `Number`. */
export function parseDigits(text: string): number | undefined {
  let number = 0
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 48
    if (digit < 0 || digit > 9) return undefined
    number = number * 10 + digit
  }
  if (text.length > EXACT_DIGITS) return Number(text)
  return text === '' ? undefined : number
}
