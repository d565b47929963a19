import { delimiter } from 'node:path'
import { type Application, serve } from '@ampoule/toolkit'
import type { Command } from 'commander'
import { Ampoule } from '../app/ampoule.js'
import { forDevelopment, printAddress } from '../app/run.js'
import { checkValue } from '../config/values.js'
import { withUsageErrors } from './failure.js'
import { type Invocation, locateApp } from './invocation.js'
import { addListenFlags, explainingAddress, type RunFlags, readTls } from './listening.js'
import { loadApplication } from './loading/load-app.js'
import { logRequests } from './request-log.js'

/** Adds `ampoule run`. */
export function addRunCommand(program: Command, invocation: Invocation): void {
  addListenFlags(program.command('run').description('Run a development server.'))
    .option('--reload', 'restart when a file changes (default: on with --debug)')
    .option('--no-reload', 'never restart')
    .option('--extra-files <files>', `more files to restart for, separated by "${delimiter}"`, collectFiles)
    .action(async (flags: RunFlags) => {
      await run(invocation, flags)
      invocation.outcome = 'serving'
    })
}

async function run(invocation: Invocation, flags: RunFlags): Promise<void> {
  const location = locateApp(invocation)
  const options = { host: flags.host, port: flags.port, tls: readTls(flags) }
  const load = async (): Promise<Application> => {
    const application = await loadApplication(location)
    if (!(application instanceof Ampoule)) return logRequests(application)
    const served = forDevelopment(application, invocation.options.debug)
    // An app with a request log of its own would get two lines for each request.
    return application.extensions.requestLog ? served : logRequests(served)
  }
  if (invocation.reloaderChild) return invocation.reloaderChild.serve(load, options)
  if (flags.reload ?? isDebugSet()) {
    const { startReloader } = await import('./reloader/parent.js')
    return explainingAddress(startReloader(invocation, location.file, flags, options.tls), flags)
  }
  printAddress(await explainingAddress(serve(await load(), { ...options, signals: true }), flags))
}

function isDebugSet(): boolean {
  const source = 'the environment variable AMPOULE_DEBUG'
  return withUsageErrors(() => checkValue('DEBUG', process.env.AMPOULE_DEBUG, source)) === true
}

function collectFiles(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(delimiter).filter(Boolean)]
}
