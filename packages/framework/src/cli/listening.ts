import { readFileSync } from 'node:fs'
import { createSecureContext } from 'node:tls'
import { type Command, InvalidArgumentError, Option } from 'commander'
import { UsageError } from './failure.js'

/** The flags that say where and how a server listens. */
export interface ListenFlags {
  host: string
  port: number
  socket?: string
  cert?: string
  key?: string
}

/** The flags of `ampoule run`. */
export interface RunFlags extends ListenFlags {
  reload?: boolean
  extraFiles?: string[]
}

/** A certificate and its private key. */
export interface Tls {
  cert: Buffer
  key: Buffer
}

/** Gives `command` the flags that `run` and `serve` share. */
export function addListenFlags(command: Command): Command {
  const port = new Option('-p, --port <port>', 'the port; 0 picks a free one').default(5000)
  if (process.env.PORT) port.env('PORT')
  return command
    .option('--host <host>', 'the address to listen on; 0.0.0.0 is every network', parseHost, '127.0.0.1')
    .addOption(port.argParser(wholeNumber(0, 65535)))
    .option('--cert <file>', 'serve HTTPS with this PEM certificate')
    .option('--key <file>', "the certificate's private key")
}

/** A parser for a flag that takes a whole number. */
export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text.trim()) && Number(text) >= least && Number(text) <= most) return Number(text)
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`)
  }
}

/** Reads and checks the files of `--cert` and `--key`. */
export function readTls({ cert, key }: ListenFlags): Tls | undefined {
  if (cert === undefined && key === undefined) return undefined
  if (cert === undefined || key === undefined)
    throw new UsageError('--cert and --key go together: give both.')
  try {
    const tls = { cert: readFileSync(cert), key: readFileSync(key) }
    createSecureContext(tls)
    return tls
  } catch (error) {
    throw new UsageError(
      `Cannot use ${cert} and ${key} as a certificate and key: ${(error as Error).message}.`,
    )
  }
}

/** Waits for a server to listen. If the address is at fault, the error is a sentence that says so. */
export async function explainingAddress<T>(listening: Promise<T>, flags: ListenFlags): Promise<T> {
  try {
    return await listening
  } catch (error) {
    const sentence = explain(Object(error), flags) ?? explain(Object(Object(error).cause), flags)
    throw sentence === undefined ? error : new UsageError(sentence)
  }
}

function explain(
  { code, syscall, hostname }: NodeJS.ErrnoException & { hostname?: string },
  { host, port, socket }: ListenFlags,
): string | undefined {
  // A start-up hook that can't reach its database fails with the same codes.
  if (syscall === 'getaddrinfo' && hostname === host) return `The host ${host} is not known, so check --host.`
  if (code === 'EEXIST' && syscall === undefined && socket !== undefined)
    return `Cannot listen on ${socket}: it exists, and is not a socket.`
  if (syscall !== 'listen' && syscall !== 'bind') return undefined
  if (socket !== undefined)
    return code === 'EADDRINUSE'
      ? `The socket ${socket} is already in use.`
      : `Cannot listen on ${socket} (${code}): check that its folder exists and is writable.`
  if (code === 'EADDRINUSE')
    return `Port ${port} is already in use: stop what has it, or choose another with --port.`
  if (code === 'EACCES')
    return `Port ${port} needs privileges that this user lacks, so choose another with --port.`
  return `Cannot listen on ${host} (${code}): --host must be an address of this machine.`
}

/** Node takes an empty host, as from an unset shell variable, for every network. */
function parseHost(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It must not be empty.')
  return text.replace(/^\[(.*)\]$/, '$1')
}
