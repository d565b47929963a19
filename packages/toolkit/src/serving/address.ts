import { once } from 'node:events'
import { chmodSync, lstatSync, rmSync } from 'node:fs'
import { type AddressInfo, connect, type Server } from 'node:net'
import { describe } from '../gateway/chunks.js'
import { warnOnce } from '../options.js'

/** Where to listen: on a host and port, or on a Unix socket. */
export interface AddressOptions {
  /** The address to listen on. Default `127.0.0.1`; `0.0.0.0` is every network. */
  host?: string
  /** By default the `PORT` environment variable, or else 5000. 0 picks a free one. */
  port?: number
  /** The path of a Unix socket, in place of `host` and `port`. One that a dead server left is replaced. */
  socket?: string
  /** The permissions of the socket, such as `0o660`. By default the umask decides. */
  socketMode?: number
}

/** A checked place to listen. */
export type Address = { host: string; port: number } | { path: string; mode: number | undefined }

/** The system would cut a longer path short, and listen somewhere else. */
const MAX_SOCKET_PATH = process.platform === 'linux' ? 107 : 103

/** Where `options` say to listen. */
export function addressOf({ host, port, socket, socketMode }: AddressOptions): Address {
  if (socket === undefined) {
    if (socketMode !== undefined) warnOnce("serve ignores 'socketMode' unless 'socket' is given.")
    const { PORT } = process.env
    if (port !== undefined) return { host: host || '127.0.0.1', port: portOf('port', port) }
    return { host: host || '127.0.0.1', port: PORT ? portOf('The environment variable PORT', PORT) : 5000 }
  }
  if (host !== undefined || port !== undefined) {
    throw new TypeError('Give either a socket, or a host and port, but not both.')
  }
  if (typeof socket !== 'string' || socket === '' || Buffer.byteLength(socket) > MAX_SOCKET_PATH) {
    throw new RangeError(`socket must be a path of 1 to ${MAX_SOCKET_PATH} bytes, not ${describe(socket)}.`)
  }
  // Node would take a name of digits for a port.
  return { path: Number.isNaN(Number(socket)) ? socket : `./${socket}`, mode: socketMode }
}

function portOf(name: string, value: number | string): number {
  if (/^\d{1,5}$/.test(String(value).trim()) && Number(value) <= 65_535) return Number(value)
  throw new RangeError(`${name} must be a whole number from 0 to 65535, not ${describe(value)}.`)
}

/** Makes `server` listen, and gives its URL: `unix:` and the path, for a socket. */
export async function listen(server: Server, address: Address, scheme: string): Promise<string> {
  if ('path' in address) await removeStaleSocket(address.path)
  await once(server.listen('path' in address ? { path: address.path } : address), 'listening')
  // Accepting fails while the process is out of descriptors, and works again once some have closed.
  server.on('error', (error) => console.error(`Could not accept a connection: ${error.message}`))
  if ('port' in address) {
    const host = address.host.includes(':') ? `[${address.host}]` : address.host
    return `${scheme}://${host}:${(server.address() as AddressInfo).port}`
  }
  try {
    if (address.mode !== undefined) chmodSync(address.path, address.mode)
  } catch (error) {
    server.close()
    throw error
  }
  return `unix:${address.path}`
}

async function removeStaleSocket(path: string): Promise<void> {
  const file = lstatSync(path, { throwIfNoEntry: false })
  if (file === undefined) return
  if (!file.isSocket()) {
    throw Object.assign(new Error(`Can't listen on ${path}: it exists, and is not a socket.`), {
      code: 'EEXIST',
    })
  }
  const probe = connect({ path })
  try {
    await once(probe, 'connect')
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ECONNREFUSED') rmSync(path, { force: true })
  } finally {
    probe.destroy()
  }
}

/** Gives the function to call when a connection is dropped for `maxConnections`. It logs that once a minute at most. */
export function dropLogger(maxConnections: number): () => void {
  let quietUntil = 0
  return () => {
    if (performance.now() < quietUntil) return
    quietUntil = performance.now() + 60_000
    console.error(`New connections are being dropped: maxConnections (${maxConnections}) has been reached.`)
  }
}
