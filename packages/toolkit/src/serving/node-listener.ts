import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Http2ServerRequest, Http2ServerResponse } from 'node:http2'
import type { Application } from '../gateway/protocol.js'
import { NodeExchange } from './node-exchange.js'
import { type ListenerOptions, NodeOwner } from './node-owner.js'

/** A request listener for node:http, node:https and node:http2, which Express also takes as middleware. */
export type NodeListener = (
  request: IncomingMessage | Http2ServerRequest,
  response: ServerResponse | Http2ServerResponse,
) => void

/** Runs `application` on a server of your own. Its `startup` and `shutdown` are then yours to call. */
export function toNodeListener(application: Application, options: ListenerOptions = {}): NodeListener {
  const owner = new NodeOwner(application, options, false)
  // The compatibility classes of HTTP/2 have every member that an exchange uses.
  return (request, response) =>
    new NodeExchange(owner, request as IncomingMessage, response as ServerResponse).run()
}
