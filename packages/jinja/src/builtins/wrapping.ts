/** How `wordwrap` breaks lines. */
interface WrapOptions {
  width: number
  breakLongWords: boolean
  breakOnHyphens: boolean
}

const SPACES = /([ \t]+)/
/** After a hyphen that joins words of two letters or more, and around a dash between words. */
const WORD_BREAK = /(?<=\p{L}-?\p{L}-)(?=\p{L}-?\p{L})|(?<=\w)(?=--\w)|(?<=\w--)(?=\w)/u

/** Breaks one line of text into lines of at most `width` characters. There is always at least one. */
export function wrapLine(text: string, options: WrapOptions): string[] {
  const { width } = options
  const words = text.split(SPACES).flatMap((word) => (options.breakOnHyphens ? word.split(WORD_BREAK) : word))
  const lines: string[] = []
  let line: string[] = []
  const endLine = (): void => {
    const finished = line.join('').trimEnd()
    if (finished !== '') lines.push(finished)
    line = []
  }

  for (const word of words) {
    const letters = [...word]
    const isSpace = SPACES.test(word)
    let start = 0
    while (start < letters.length) {
      if (line.length === 0 && lines.length > 0 && isSpace) break
      const left = letters.length - start
      const room = Math.max(0, width - line.length)
      let count = 0
      if (left <= room || (line.length === 0 && !options.breakLongWords)) count = left
      else if (left > width && options.breakLongWords)
        count = cutPoint(letters.slice(start, start + room), options)
      for (const letter of letters.slice(start, start + count)) line.push(letter)
      start += count
      if (count < left) endLine()
    }
  }
  endLine()
  return lines.length > 0 ? lines : ['']
}

/** How much to take of the part of a long word that fits: up to its last hyphen, or all. */
function cutPoint(fitting: string[], { breakOnHyphens }: WrapOptions): number {
  const hyphen = breakOnHyphens ? fitting.lastIndexOf('-') : -1
  return hyphen > 0 && fitting.slice(0, hyphen).some((letter) => letter !== '-') ? hyphen + 1 : fitting.length
}
