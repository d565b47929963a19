import { checkOptions, type OptionNames, warnOnce } from '@ampoule/toolkit'
import type { Level, Logger } from 'pino'
import { loadPino } from '../libraries.js'
import { serializeError } from './errors.js'
import { flush } from './flush.js'
import { escapeControls, toReadable } from './readable.js'

export type { Logger }

const LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent']
const PYTHON_LEVELS = new Map([
  ['warning', 'warn'],
  ['critical', 'fatal'],
])

/** A further place for log records to go. */
export interface LogDestination {
  /** `write` gets each record as one string that ends in a line break. `flushSync` is called after a fatal one. */
  stream: { write(record: string): unknown; flushSync?(): unknown }
  /** The least level that it gets. By default, all that the logger lets through. */
  level?: Level
  /** `'json'` by default. */
  format?: 'json' | 'readable'
}

/** The options of `createLogger`. */
export interface LoggerOptions {
  destinations?: readonly LogDestination[]
  /** Whether to write to stderr as well: `true` by default. */
  stderr?: boolean
}

/** The parts of an app that its logger uses. */
interface LoggingApp {
  readonly name: string
  readonly debug: boolean
  readonly config: { readonly LOG_LEVEL: string | null | undefined }
  logFields?(): Record<string, unknown>
}

const OPTIONS: OptionNames<LoggerOptions> = { destinations: true, stderr: true }
const DESTINATION_OPTIONS: OptionNames<LogDestination> = { stream: true, level: true, format: true }

/** The pino logger behind `app.logger`. It writes to stderr: readable lines in debug mode, JSON otherwise. */
export function createLogger(app: LoggingApp, options: LoggerOptions = {}): Logger {
  checkOptions('createLogger', options, OPTIONS)
  for (const destination of options.destinations ?? []) checkDestination(destination)
  const pino = loadPino()
  const streams = (options.destinations ?? []).map(({ stream, level = 'trace', format }) => ({
    level: checkLevel(level, "A log destination's level") as Level,
    stream: {
      write: (line: string) => stream.write(render(line, format === 'readable')),
      flushSync: () => flush(stream),
    },
  }))
  const stderr = {
    write: (line: string) => writeToStderr(render(line, app.debug)),
    flushSync: () => flush(process.stderr),
  }
  if (options.stderr ?? true) streams.push({ level: 'trace', stream: stderr })
  return pino(
    {
      name: app.name,
      level: checkLevel(app.config.LOG_LEVEL ?? (app.debug ? 'debug' : 'info'), 'LOG_LEVEL'),
      mixin: () => app.logFields?.() ?? {},
      serializers: { err: serializeError, error: serializeError },
    },
    pino.multistream(streams),
  )
}

function checkDestination(destination: LogDestination): void {
  checkOptions('A log destination', destination, DESTINATION_OPTIONS)
  const { format = 'json' } = destination
  if (format !== 'json' && format !== 'readable') {
    warnOnce(
      `A log destination has no format ${JSON.stringify(format)}, so it gets JSON. Use 'json' or 'readable'.`,
    )
  }
}

function checkLevel(level: string, subject: string): string {
  const lowerCase = String(level).toLowerCase()
  const name = PYTHON_LEVELS.get(lowerCase) ?? lowerCase
  if (LEVELS.includes(name)) return name
  throw new TypeError(`${subject} must be one of ${LEVELS.join(', ')}, not ${JSON.stringify(level)}.`)
}

/** JSON lines are read in terminals too, so the control characters that JSON allows are escaped as well. */
function render(jsonLine: string, readable: boolean): string {
  return readable ? toReadable(jsonLine) : `${escapeControls(jsonLine.trimEnd())}\n`
}

function writeToStderr(text: string): void {
  process.stderr.write(text, (error) => {
    // The stream is about to emit this error. A log reader that has gone must not take the server with it.
    if (error && process.stderr.listenerCount('error') === 0) process.stderr.once('error', () => {})
  })
}
