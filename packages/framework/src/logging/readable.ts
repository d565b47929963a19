import type { SerializedError } from './errors.js'

const LEVEL_NAMES: Readonly<Record<number, string>> = {
  10: 'TRACE',
  20: 'DEBUG',
  30: 'INFO',
  40: 'WARN',
  50: 'ERROR',
  60: 'FATAL',
}

/** What could start a line, steer a terminal or reorder the text around it. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }
const BARE_WORD = /^[^\s"=]+$/

/** Rewrites one of pino's JSON lines for people. Only a record's first line starts at the margin. */
export function toReadable(jsonLine: string): string {
  const { level, time, msg, pid: _pid, hostname: _hostname, name: _name, ...fields } = JSON.parse(jsonLine)
  let head = `[${clockTime(time)}] ${LEVEL_NAMES[level] ?? textOf(level)}`
  if (msg !== undefined) head += ` ${textOf(msg)}`
  let details: string[] = []
  for (const [key, value] of Object.entries(fields)) {
    if (isSerializedError(value)) details = details.concat(errorLines(value, '').map(indent))
    else head += ` ${field(key, value)}`
  }
  return `${[head, ...details].map(escapeControls).join('\n')}\n`
}

/** Writes each character that a terminal would act on as an escape, which is also valid inside a JSON string. */
export function escapeControls(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (character) => SHORT_ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

function errorLines(error: unknown, label: string): string[] {
  if (!isSerializedError(error)) return [label + textOf(error)]
  const { type, message, stack = '', cause, errors, ...properties } = error
  const { before, frames } = splitStack(stack, message)
  const fields = Object.entries(properties).map(([key, value]) => field(key, value))
  if (errors !== undefined && !Array.isArray(errors)) fields.push(field('errors', errors))
  const members: unknown[] = Array.isArray(errors) ? errors : []
  return [
    ...before,
    `${label}${type}: ${message}`,
    ...frames,
    ...(fields.length > 0 ? [indent(fields.join(' '))] : []),
    ...members.flatMap((member, index) => errorLines(member, `[${index}] `).map(indent)),
    ...(cause === undefined ? [] : errorLines(cause, 'Caused by: ')),
  ]
}

/** A stack repeats the message, whose line breaks may be a client's. A syntax error's source comes before it. */
function splitStack(stack: string, message: string): { before: string[]; frames: string[] } {
  const start = message === '' ? -1 : stack.indexOf(`: ${message}`)
  if (start === -1)
    return { before: [], frames: stack.split('\n').filter((line) => line.startsWith('    at ')) }
  return {
    before: stack.slice(0, start).split('\n').slice(0, -1),
    frames: stack
      .slice(start + 2 + message.length)
      .split('\n')
      .slice(1),
  }
}

function isSerializedError(value: unknown): value is SerializedError {
  const { type, message, stack, omitted } = (value ?? {}) as Partial<SerializedError>
  return typeof type === 'string' && typeof message === 'string' && typeof (stack ?? omitted) === 'string'
}

function field(key: string, value: unknown): string {
  return `${key}=${typeof value === 'string' && BARE_WORD.test(value) ? value : JSON.stringify(value)}`
}

function textOf(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value)
}

function indent(line: string): string {
  return `    ${line}`
}

function clockTime(time: unknown): string {
  return typeof time === 'number' ? new Date(time).toTimeString().slice(0, 8) : textOf(time)
}
