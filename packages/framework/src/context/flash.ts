import type { Markup } from '@ampoule/toolkit'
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

const SESSION_KEY = '_flashes'

/** Keeps a message in the session for the next page that shows messages. */
export function flash(message: string | Markup, category = 'message'): void {
  const { app, session } = requireRequestContext()
  const waiting = session.get(SESSION_KEY, []) as FlashedMessage[]
  session.set(SESSION_KEY, [...waiting, [category, message]])
  if (app.signals.messageFlashed.hasReceivers) app.signals.messageFlashed.send({ message, category })
}

/** Takes all flashed messages out of the session. Later calls in the same request see the same ones. */
export function getFlashedMessages(options: FlashOptions & { withCategories: true }): FlashedMessage[]
export function getFlashedMessages(options?: FlashOptions & { withCategories?: false }): (string | Markup)[]
export function getFlashedMessages(options?: FlashOptions): FlashedMessage[] | (string | Markup)[]
export function getFlashedMessages(options: FlashOptions = {}): FlashedMessage[] | (string | Markup)[] {
  const context = requireRequestContext()
  // Asked first, since a session without a secret key refuses even a removal.
  context.flashes ??= context.session.has(SESSION_KEY)
    ? (context.session.pop(SESSION_KEY) as FlashedMessage[])
    : []
  const wanted = [options.categoryFilter ?? []].flat()
  const flashes = (context.flashes as FlashedMessage[]).filter(
    ([category]) => wanted.length === 0 || wanted.includes(category),
  )
  return options.withCategories ? flashes : flashes.map(([, message]) => message)
}
