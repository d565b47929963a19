import type { ServerHttp2Session } from 'node:http2'
import { createRequire } from 'node:module'
import { lazy } from '../lazy.js'

const require = createRequire(import.meta.url)

/** node:http2, which a server for HTTP/1.1 never loads. */
export const loadHttp2 = lazy((): typeof import('node:http2') => require('node:http2'))

/** Gives a session the time limits that node:http has and node:http2 lacks. A limit of 0 is off. */
export function limitSession(session: ServerHttp2Session, idleMs: number, requestMs: number): void {
  let streams = 0
  const idle = idleMs === 0 ? undefined : setTimeout(() => streams === 0 && session.destroy(), idleMs).unref()
  session.once('close', () => clearTimeout(idle))
  session.on('stream', (stream) => {
    streams++
    const giveUp = (): void => {
      if (!stream.state.remoteClose) stream.destroy(new Error('The request took too long to arrive.'))
    }
    const timer =
      requestMs === 0 || stream.endAfterHeaders ? undefined : setTimeout(giveUp, requestMs).unref()
    stream.once('close', () => {
      clearTimeout(timer)
      if (--streams === 0 && !session.destroyed) idle?.refresh()
    })
  })
}
