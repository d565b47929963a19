import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Http2ServerRequest, Http2ServerResponse } from 'node:http2'
import { Server } from 'node:net'
import type { Application } from '../gateway/protocol.js'
import { checkOptions } from '../options.js'
import { NodeExchange } from './node-exchange.js'
import { runInTurn } from './pipelining.js'
import { LISTENER_OPTIONS, type ListenerOptions, ServerState } from './server-state.js'

/** A request listener for node:http, node:https and node:http2, which Express also takes as middleware. */
export type NodeListener = (
  request: IncomingMessage | Http2ServerRequest,
  response: ServerResponse | Http2ServerResponse,
) => void

/** Runs `application` on a server of your own. Its `startup` and `shutdown` are then yours to call. */
export function toNodeListener(application: Application, options: ListenerOptions = {}): NodeListener {
  checkOptions('toNodeListener', options, LISTENER_OPTIONS)
  const state = new ServerState(application, options)
  function listener(this: unknown, request: IncomingMessage, response: ServerResponse): void {
    // A server calls its listeners on itself, which Express and other wrappers don't.
    const isSoleListener = this instanceof Server && this.listenerCount('request') === 1
    runInTurn(new NodeExchange(state, request, response, isSoleListener), request, response)
  }
  // The compatibility classes of HTTP/2 have every member that an exchange uses.
  return listener as NodeListener
}
