import cluster from 'node:cluster'
import { type Application, ServiceUnavailable, serve } from '@ampoule/toolkit'
import { type Command, InvalidArgumentError } from 'commander'
import { Ampoule } from '../app/ampoule.js'
import { printAddress } from '../app/run.js'
import { toError } from '../reporting.js'
import { UsageError } from './failure.js'
import { type Invocation, locateApp } from './invocation.js'
import { addListenFlags, explainingAddress, type ListenFlags, readTls, wholeNumber } from './listening.js'
import type { AppLocation } from './loading/find-app.js'
import { loadApplication } from './loading/load-app.js'
import { logRequests } from './request-log.js'

const MAX_SOCKET_PATH = process.platform === 'linux' ? 107 : 103

interface ServeFlags extends ListenFlags {
  socketMode?: number
  workers?: number
  shutdownTimeout: number
  workerTimeout?: number
  maxConnections?: number
  writeBursts: boolean
  accessLog?: boolean
}

/** Adds `ampoule serve`. */
export function addServeCommand(program: Command, invocation: Invocation): void {
  addListenFlags(program.command('serve').description('Run a production server.'))
    .option('--socket <path>', 'listen on a Unix socket, and not on a port', parseSocket)
    .option('--socket-mode <octal>', "the socket's permissions, such as 660", parseMode)
    .option(
      '-w, --workers <count>',
      'serve from this many processes, which SIGHUP restarts',
      wholeNumber(1, 1024),
    )
    .option('--shutdown-timeout <seconds>', 'how long requests get to finish on SIGTERM', parseSeconds, 10)
    .option(
      '--worker-timeout <seconds>',
      'how long a worker may be blocked before it is replaced (default: 30)',
      parseSeconds,
    )
    .option(
      '--max-connections <count>',
      'how many connections each process keeps open',
      wholeNumber(1, 10_000_000),
    )
    .option('--no-write-bursts', 'write every response at once, and never hold one for a burst')
    .option('--access-log', 'print a line per request')
    .action(async (flags: ServeFlags, command: Command) => {
      const hasAddress = ['host', 'port'].some((name) => command.getOptionValueSource(name) === 'cli')
      if (flags.socket !== undefined && hasAddress)
        throw new UsageError('Give --socket, or --host and --port, but not both.')
      if (flags.socketMode !== undefined && flags.socket === undefined)
        console.error('--socket-mode is ignored without --socket.')
      if (flags.workerTimeout !== undefined && flags.workers === undefined)
        throw new UsageError('--worker-timeout needs --workers.')
      await serveApp(invocation, flags)
      invocation.outcome = 'serving'
    })
}

async function serveApp(invocation: Invocation, flags: ServeFlags): Promise<void> {
  const { host, port, socket, socketMode, cert, key, accessLog, ...serving } = flags
  const location = locateApp(invocation)
  const address = socket === undefined ? { host, port } : { socket, socketMode }
  const options = { ...address, ...serving, tls: readTls(flags), signals: true }
  if (invocation.options.debug && cluster.isPrimary)
    console.error('--debug is ignored: "ampoule serve" never runs in debug mode. Use "ampoule run --debug".')
  // The primary never restarts, so it runs none of the app's code, and leaves the env files to each new worker.
  const isPrimary = flags.workers !== undefined && cluster.isPrimary
  if (isPrimary)
    for (const name of Object.keys(process.env)) if (!(name in invocation.realEnv)) delete process.env[name]
  const application = isPrimary ? new ServiceUnavailable() : await loadForProduction(location, flags)
  const server = await explainingAddress(serve(application, options), flags).catch((error) => {
    // A worker that failed has printed its own stack.
    throw isPrimary ? new UsageError(toError(error).message) : error
  })
  printAddress(server)
}

async function loadForProduction(location: AppLocation, { accessLog }: ServeFlags): Promise<Application> {
  process.env.AMPOULE_DEBUG = '0'
  const application = await loadApplication(location)
  if (application instanceof Ampoule) application.debug = false
  return accessLog ? logRequests(application) : application
}

function parseSocket(path: string): string {
  if (path === '') throw new InvalidArgumentError('It must not be empty.')
  if (Buffer.byteLength(path) > MAX_SOCKET_PATH)
    throw new InvalidArgumentError("It is too long for a socket's path.")
  return path
}

function parseMode(text: string): number {
  if (/^0?[0-7]{3}$/.test(text)) return Number.parseInt(text, 8)
  throw new InvalidArgumentError('It must be three octal digits, such as 660.')
}

function parseSeconds(text: string): number {
  if (/^\d{1,6}(?:\.\d+)?$/.test(text)) return Number(text)
  throw new InvalidArgumentError('It must be a number of seconds, such as 30.')
}
