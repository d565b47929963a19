import { dumpJson } from './json.js'

/** One event of an event stream. */
export interface ServerSentEvent {
  /** A string is sent as it is, and anything else as JSON. */
  data?: unknown
  /** The type that clients listen for. By default `message`. */
  event?: string
  /** What a client that reconnects sends back as `Last-Event-ID`. */
  id?: string | number
  /** Seconds that the client waits before it reconnects. */
  retry?: number
}

const FIELDS: readonly string[] = ['data', 'event', 'id', 'retry']

/** `given` in the `text/event-stream` format. No text in it can start another field. */
export function formatEvent(given: string | ServerSentEvent): string {
  const { data, event, id, retry } = typeof given === 'string' ? { data: given } : checked(given)
  let text = ''
  if (event !== undefined) text += `event: ${oneLine(event)}\n`
  if (id !== undefined) text += `id: ${oneLine(id)}\n`
  if (retry !== undefined) text += `retry: ${Math.round(retry * 1000)}\n`
  // Clients ignore an event that has no data line.
  if (data !== undefined || event !== undefined) {
    const lines = typeof data === 'string' || data === undefined ? (data ?? '') : dumpJson(data)
    text += `data: ${lines.replace(/\r\n|\r|\n/g, '\ndata: ')}\n`
  }
  return `${text}\n`
}

function checked(event: ServerSentEvent): ServerSentEvent {
  const keys = typeof event === 'object' && event !== null ? Object.keys(event) : []
  if (keys.length === 0 || !keys.every((key) => FIELDS.includes(key))) {
    throw new TypeError(
      'An event is a string or { data, event, id, retry }. To send a value, yield { data: value }.',
    )
  }
  if (event.retry !== undefined && !(Number.isFinite(event.retry) && event.retry >= 0)) {
    throw new RangeError(`An event's retry must be a number of seconds, not ${event.retry}.`)
  }
  return event
}

/** The format has no escapes, so what it can't hold in a field is percent-encoded. */
function oneLine(value: string | number): string {
  return String(value).replace(/[\r\n\0]/g, encodeURIComponent)
}
