import { isAbsolute, join, relative, sep } from 'node:path'
import { inspect, types } from 'node:util'
import { CODE_FOLDER } from '../code-folder.js'
import { BadRequestKeyError } from '../exceptions/index.js'
import { clip, type Fields, looksSecret, maskFields } from './masking.js'
import { excerptOf, type Origin, Sources } from './sources.js'
import { type Call, parseStack, toPath } from './stack.js'

/** A call, or a template's line, as the debugger shows it. */
export interface Frame extends Origin {
  name: string
  kind: 'app' | 'library' | 'template'
}

/** One error of a chain. */
export interface ErrorReport {
  /** How it relates to an earlier one, such as `Caused by`. Empty for the first. */
  relation: string
  type: string
  message: string
  properties: Fields
  frames: Frame[]
}

const MAX_ERRORS = 20
const MAX_MESSAGE_LENGTH = 10_000
const SHOWN_ELSEWHERE = new Set(['name', 'message', 'stack', 'cause', 'errors'])

/** Describes what was thrown, then its causes and the members of any `AggregateError`. */
export function reportErrors(thrown: unknown, libraryFolders: readonly (string | URL)[]): ErrorReport[] {
  const sources = new Sources()
  const folders = [new URL('..', CODE_FOLDER), ...libraryFolders].map((url) => join(toPath(url), sep))
  const isLibrary = (file: string): boolean =>
    !isAbsolute(file) ||
    file.split(sep).includes('node_modules') ||
    folders.some((path) => file.startsWith(path))
  const toFrame = (call: Call): Frame => {
    const origin = sources.originOf(call)
    const kind = isLibrary(origin.file) ? 'library' : 'app'
    return { ...origin, file: shorten(origin.file), name: call.name, kind }
  }

  const reports: ErrorReport[] = []
  const seen = new Set<unknown>()
  const visit = (error: unknown, relation: string): void => {
    if (seen.has(error) || reports.length === MAX_ERRORS) return
    if (!isError(error)) return void reports.push(reportValue(error, relation))
    seen.add(error)
    reports.push(reportError(error, relation, toFrame))
    const members = read(error, 'errors')
    if (Array.isArray(members)) {
      for (const [index, member] of members.entries())
        visit(member, `Error ${index + 1} of ${members.length}`)
    }
    const cause = read(error, 'cause')
    if (cause !== undefined) visit(cause, 'Caused by')
  }
  visit(thrown, '')
  return reports
}

/** `file:line:column`, as far as they are known. */
export function placeOf({ file, line, column }: Frame): string {
  return [file, line, column].filter((part) => part !== undefined).join(':')
}

/** `frames` in order, with each run of library frames as one array. */
export function foldFrames(frames: readonly Frame[]): (Frame | Frame[])[] {
  const folded: (Frame | Frame[])[] = []
  for (const frame of frames) {
    const last = folded.at(-1)
    if (frame.kind !== 'library') folded.push(frame)
    else if (Array.isArray(last)) last.push(frame)
    else folded.push([frame])
  }
  return folded
}

function reportError(error: Error, relation: string, toFrame: (call: Call) => Frame): ErrorReport {
  const message = textOf(read(error, 'message') ?? '')
  const calls = parseStack(textOf(read(error, 'stack')), message)
  return {
    relation,
    type: typeOf(error),
    message: clip(message, MAX_MESSAGE_LENGTH),
    properties: propertiesOf(error).filter(([, value]) => value !== message),
    frames: [...templateFrames(error), ...calls.map(toFrame)],
  }
}

function reportValue(value: unknown, relation: string): ErrorReport {
  const isObject = typeof value === 'object' && value !== null
  const message = isObject ? '' : clip(textOf(value))
  return {
    relation,
    type: 'Not an Error',
    message,
    properties: isObject ? propertiesOf(value) : [],
    frames: [],
  }
}

/** A subclass that sets no name is called `Error`, and an HTTP exception's name is its reason phrase. */
function typeOf(error: Error): string {
  const name = textOf(read(error, 'name'))
  return ((name === 'Error' || name.includes(' ')) && error.constructor?.name) || name
}

/** Only plain values: an object that hangs on an error, such as a client's request, may be full of secrets. */
function propertiesOf(error: object): Fields {
  const fields = Object.keys(error).flatMap((name): Fields => {
    const value = read(error, name)
    const isPlain = value !== undefined && value !== Object(value)
    return isPlain && !SHOWN_ELSEWHERE.has(name) ? [[name, textOf(value)]] : []
  })
  const harmless = error instanceof BadRequestKeyError ? ['code', 'key'] : ['code']
  return maskFields(fields, (name) => !harmless.includes(name) && looksSecret(name))
}

/** The template's line that failed, then the lines that included, imported, extended or called it. */
function templateFrames(error: Error): Frame[] {
  const stack = read(error, 'templateStack')
  const locations = Array.isArray(stack) ? stack : [read(error, 'templateLocation')]
  return locations.flatMap((location): Frame[] => {
    const { name, filename, line, source, within }: Record<string, unknown> = Object(location)
    if (typeof line !== 'number' || typeof source !== 'string') return []
    const file = shorten(textOf(filename ?? name))
    const title = typeof within === 'string' ? `${textOf(name)}, ${within}` : textOf(name)
    return [
      { kind: 'template', name: title, file, line, column: undefined, excerpt: excerptOf(source, line) },
    ]
  })
}

function shorten(file: string): string {
  const path = isAbsolute(file) ? relative(process.cwd(), file) : file
  return path.startsWith('..') ? file : path
}

function isError(value: unknown): value is Error {
  return value instanceof Error || types.isNativeError(value)
}

/** A getter that throws must not cost us the rest of the report. */
function read(error: object, name: string): unknown {
  try {
    return Reflect.get(error, name)
  } catch {
    return undefined
  }
}

function textOf(value: unknown): string {
  return typeof value === 'string' ? value : inspect(value, { depth: 0 })
}
