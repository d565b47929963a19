import type { Fields, RequestSummary } from './masking.js'
import { type ErrorReport, type Frame, foldFrames, placeOf } from './report.js'

/** What a terminal would act on, apart from tabs and line breaks. */
const CONTROLS = /[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g

/** The report as plain text, for a terminal. */
export function renderText(errors: readonly ErrorReport[], request: RequestSummary): string {
  const tables = request.tables.flatMap(([title, fields]) => [`  ${title}`, ...fieldLines(fields)])
  return [...errors.flatMap(errorLines), `${request.method} ${request.path}`, ...tables, '']
    .join('\n')
    .replace(CONTROLS, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

/** Such as `3 library frames`. */
export function countFrames({ length }: readonly Frame[]): string {
  return `${length} library frame${length === 1 ? '' : 's'}`
}

function errorLines({ relation, type, message, properties, frames }: ErrorReport): string[] {
  const first = frames.find(({ kind }) => kind !== 'library')
  // With no frame of the app's, the library's are all that there is to go on.
  const stack = (first ? foldFrames(frames) : frames).flatMap((frame) =>
    Array.isArray(frame) ? [`  ... ${countFrames(frame)}`] : frameLines(frame, frame === first),
  )
  return [[relation, type, message].filter(Boolean).join(': '), ...fieldLines(properties), ...stack, '']
}

function frameLines(frame: Frame, withContext: boolean): string[] {
  const { start, lines } = frame.excerpt ?? { start: 0, lines: [] }
  const width = String(start + lines.length).length
  const code = lines.flatMap((text, index) => {
    const isFailing = start + index === frame.line
    if (!isFailing && !withContext) return []
    return `    ${isFailing ? '>' : ' '} ${String(start + index).padStart(width)} | ${text}`.trimEnd()
  })
  const label = frame.kind === 'template' ? 'in template' : 'at'
  return [`  ${label} ${frame.name ? `${frame.name} (${placeOf(frame)})` : placeOf(frame)}`, ...code]
}

function fieldLines(fields: Fields): string[] {
  return fields.map(([name, value]) => `    ${name}: ${value}`.replaceAll('\n', '\\n'))
}
