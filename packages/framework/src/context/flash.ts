import { checkOptions, type Markup, type OptionNames } from '@ampoule/toolkit'
import { FLASHES_KEY } from '../sessions/session.js'
import { requireRequestContext } from './storage.js'

/** A flashed message with its category. */
export type FlashedMessage = [category: string, message: string | Markup]

/** The options of `getFlashedMessages`. */
export interface FlashOptions {
  /** Gives `[category, message]` pairs. */
  withCategories?: boolean | undefined
  /** Gives only messages of these categories. An empty list gives all. */
  categoryFilter?: string | readonly string[] | undefined
}

const OPTIONS: OptionNames<FlashOptions> = { withCategories: true, categoryFilter: true }

/** Without a limit, a session on the server would grow for as long as nothing showed its messages. */
const MAX_WAITING = 1000

/** Keeps a message in the session for the next page that shows messages. When there is no room, the oldest give way. */
export function flash(message: string | Markup, category = 'message'): void {
  const { app, session } = requireRequestContext()
  const waiting = messagesIn(session.get(FLASHES_KEY)).slice(1 - MAX_WAITING)
  session.set(FLASHES_KEY, [...waiting, [category, message]])
  if (app.signals.messageFlashed.hasReceivers) app.signals.messageFlashed.send({ message, category })
}

/** Takes all flashed messages out of the session. Later calls in the same request see the same ones. */
export function getFlashedMessages(options: FlashOptions & { withCategories: true }): FlashedMessage[]
export function getFlashedMessages(options?: FlashOptions & { withCategories?: false }): (string | Markup)[]
export function getFlashedMessages(options?: FlashOptions): FlashedMessage[] | (string | Markup)[]
export function getFlashedMessages(options: FlashOptions = {}): FlashedMessage[] | (string | Markup)[] {
  checkOptions('getFlashedMessages', options, OPTIONS)
  const context = requireRequestContext()
  // `has` comes first, since a session without a secret key refuses even a removal.
  context.flashes ??= context.session.has(FLASHES_KEY) ? messagesIn(context.session.pop(FLASHES_KEY)) : []
  const wanted = [options.categoryFilter ?? []].flat()
  const flashes = (context.flashes as FlashedMessage[]).filter(
    ([category]) => wanted.length === 0 || wanted.includes(category),
  )
  return options.withCategories ? flashes : flashes.map(([, message]) => message)
}

/** Other code may have stored anything under the key, and that must not fail every page that shows messages. */
function messagesIn(stored: unknown): FlashedMessage[] {
  return Array.isArray(stored) ? (stored.filter(Array.isArray) as FlashedMessage[]) : []
}
