import { fileURLToPath } from 'node:url'

/** A place in a file. Lines and columns are counted from 1. */
export interface Position {
  file: string
  line: number | undefined
  column: number | undefined
}

/** One line of a stack. */
export interface Call extends Position {
  /** Empty for an anonymous function. */
  name: string
}

const FRAME_PREFIX = '    at '
const MAX_CALLS = 100

/** The calls in an error's stack, innermost first. */
export function parseStack(stack: string, message: string): Call[] {
  // A stack starts with the message, in which a client may have written lines that look like calls.
  const start = message.includes('\n') ? stack.indexOf(message) : -1
  return (start === -1 ? stack : stack.slice(start + message.length))
    .split('\n')
    .filter((line) => line.startsWith(FRAME_PREFIX))
    .slice(0, MAX_CALLS)
    .filter((line) => start !== -1 || !message.includes(line))
    .map((line) => parseCall(line.slice(FRAME_PREFIX.length).trim()))
}

function parseCall(text: string): Call {
  // The first bracket, since a path may have more of them.
  const bracket = text.endsWith(')') ? text.indexOf(' (') : -1
  const name = bracket === -1 ? '' : text.slice(0, bracket)
  const place = bracket === -1 ? text.replace(/^async /, '') : text.slice(bracket + 2, -1)
  const numbers = /:(\d{1,9}):(\d{1,9})$/.exec(place)
  if (!numbers) return { name, file: place, line: undefined, column: undefined }
  const file = toPath(place.slice(0, numbers.index))
  return {
    name: name === '<anonymous>' ? '' : name,
    file,
    line: Number(numbers[1]),
    column: Number(numbers[2]),
  }
}

/** The path of a file URL. Anything else is returned as it is. */
export function toPath(location: string | URL): string {
  try {
    return fileURLToPath(location)
  } catch {
    return String(location)
  }
}
