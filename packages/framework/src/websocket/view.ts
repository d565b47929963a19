import { requireRequestContext } from '../context/storage.js'
import { describeValue } from '../reporting.js'
import type { ViewFunction } from '../view.js'
import { converse } from './conversation.js'
import { chooseProtocol, originCheck, requireUpgrade } from './handshake.js'
import type { WebSocketHandler, WebSocketOptions } from './types.js'

/** The longest delay that a timer holds, in seconds. */
const MAX_HEARTBEAT = 2_147_483

/** The options and the view of a WebSocket route, from the arguments that follow its rule. */
export function websocketRoute(rule: string, given: unknown[]): [{ websocket: true }, ViewFunction] {
  const [options, handler] = (given.length < 2 ? [{}, given[0]] : given) as [
    WebSocketOptions,
    WebSocketHandler,
  ]
  checkArguments(rule, options, handler)
  const checkOrigin = originCheck(options.origins)

  const view: ViewFunction = (params, request) => {
    const context = requireRequestContext()
    const { app } = context
    const { environ } = request
    const { heartbeat = 30, maxMessageLength = app.config.MAX_WEBSOCKET_MESSAGE_LENGTH } = options
    checkOrigin(environ)
    const upgrade = requireUpgrade(environ)
    const settings = { heartbeat, maxMessageLength, protocol: chooseProtocol(environ, options.protocols) }
    let conversation: Promise<void> | undefined
    upgrade.accept((handover) => {
      conversation = converse(context, handover, settings, (socket) => handler(socket, params, request))
      return conversation
    })
    // The context lasts until a streamed body has closed, and this one closes when the conversation is over.
    const body = Object.assign([''], { close: () => conversation })
    return new app.responseClass(body, { status: 101 })
  }
  // The endpoint is inferred from the view's name.
  Object.defineProperty(view, 'name', { value: handler.name })
  return [{ ...options, websocket: true }, view]
}

function checkArguments(rule: string, options: WebSocketOptions, handler: unknown): void {
  const route = `the WebSocket route '${rule}'`
  if (typeof handler !== 'function' || typeof options !== 'object' || options === null) {
    throw new TypeError(`Give ${route} its options, if any, and then a handler: (socket, params) => ...`)
  }
  const { heartbeat = 0, maxMessageLength: limit, protocols = [] } = options
  if (typeof heartbeat !== 'number' || !(heartbeat >= 0 && heartbeat <= MAX_HEARTBEAT)) {
    throw new RangeError(
      `The heartbeat of ${route} must be a number of seconds, or 0, not ${describeValue(heartbeat)}.`,
    )
  }
  if (limit !== undefined && limit !== null && !(Number.isInteger(limit) && limit > 0)) {
    throw new RangeError(
      `The maxMessageLength of ${route} must be a number of bytes, or null, not ${describeValue(limit)}.`,
    )
  }
  if (!Array.isArray(protocols)) throw new TypeError(`The protocols of ${route} must be an array of names.`)
}
