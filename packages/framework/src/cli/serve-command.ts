import cluster from 'node:cluster'
import { type Application, ServiceUnavailable, serve } from '@ampoule/toolkit'
import { type Command, InvalidArgumentError, Option } from 'commander'
import { Ampoule } from '../app/ampoule.js'
import { announce } from '../app/run.js'
import { type Invocation, locateApp } from './invocation.js'
import { addListenFlags, explainingAddress, type ListenFlags, readTls, wholeNumber } from './listening.js'
import type { AppLocation } from './loading/find-app.js'
import { loadApplication } from './loading/load-app.js'
import { logRequests } from './request-log.js'

interface ServeFlags extends ListenFlags {
  workers?: number
  shutdownTimeout: number
  accessLog?: boolean
}

/** Adds `ampoule serve`. */
export function addServeCommand(program: Command, invocation: Invocation): void {
  addListenFlags(program.command('serve').description('Run a production server.'))
    .addOption(new Option('--socket <path>', 'listen on a Unix socket, and not on a port').conflicts('host'))
    .option(
      '-w, --workers <count>',
      'serve from this many processes, which SIGHUP restarts',
      wholeNumber(1, 1024),
    )
    .option('--shutdown-timeout <seconds>', 'how long requests get to finish on SIGTERM', parseSeconds, 10)
    .option('--access-log', 'print a line per request')
    .action(async (flags: ServeFlags) => {
      await serveApp(invocation, flags)
      invocation.outcome = 'serving'
    })
}

async function serveApp(invocation: Invocation, flags: ServeFlags): Promise<void> {
  const { host, port, socket, workers, shutdownTimeout } = flags
  const location = locateApp(invocation)
  const address = socket === undefined ? { host, port } : { socket }
  const options = { ...address, workers, shutdownTimeout, tls: readTls(flags), signals: true }
  if (invocation.options.debug && cluster.isPrimary)
    console.error('--debug is ignored: "ampoule serve" never runs in debug mode. Use "ampoule run --debug".')
  // The primary never restarts, so it runs none of the app's code, and leaves the env files to each new worker.
  const isPrimary = workers !== undefined && cluster.isPrimary
  if (isPrimary)
    for (const name of Object.keys(process.env)) if (!(name in invocation.realEnv)) delete process.env[name]
  const application = isPrimary ? new ServiceUnavailable() : await loadForProduction(location, flags)
  announce(await explainingAddress(serve(application, options), flags))
}

async function loadForProduction(location: AppLocation, { accessLog }: ServeFlags): Promise<Application> {
  process.env.AMPOULE_DEBUG = '0'
  const application = await loadApplication(location)
  if (application instanceof Ampoule) application.debug = false
  return accessLog ? logRequests(application) : application
}

function parseSeconds(text: string): number {
  if (/^\d{1,6}(?:\.\d+)?$/.test(text)) return Number(text)
  throw new InvalidArgumentError('It must be a number of seconds, such as 30.')
}
