import { createRequire } from 'node:module'
import { Command, CommanderError } from 'commander'
import type { Ampoule } from '../app/ampoule.js'
import { runAppCommand } from '../commands/run-command.js'
import { addCompileTemplatesCommand } from './compile-templates-command.js'
import { loadEnvFiles } from './env-file.js'
import { reportFailure, UsageError } from './failure.js'
import { BUILT_IN_COMMANDS, type GlobalOptions } from './global-options.js'
import { type Invocation, locateApp, type Outcome } from './invocation.js'
import { loadApp } from './loading/load-app.js'
import { ReloaderChild } from './reloader/child.js'
import { takeReloaderSettings } from './reloader/file-reports.js'
import { addRoutesCommand } from './routes-command.js'
import { addRunCommand } from './run-command.js'
import { addServeCommand } from './serve-command.js'
import { addShellCommand } from './shell-command.js'

const require = createRequire(import.meta.url)

/** Does what the arguments of `ampoule` ask for. */
export async function runCommandLine(options: GlobalOptions, args: readonly string[]): Promise<Outcome> {
  const settings = takeReloaderSettings()
  const reloaderChild = settings && new ReloaderChild(settings)
  const invocation: Invocation = { options, args, realEnv: { ...process.env }, reloaderChild, outcome: 0 }
  try {
    await reloaderChild?.standBy()
    loadEnvFiles(options.envFile)
    return await dispatch(invocation)
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode
    reportFailure(error)
    return 1
  }
}

async function dispatch(invocation: Invocation): Promise<Outcome> {
  const { args } = invocation
  const program = createProgram(invocation)
  const [subject = '--help'] = args[0] === 'help' ? args.slice(1) : args
  if (subject === '--help' || subject === '-h') {
    await listAppCommands(program, invocation)
    program.help()
  }
  if (!BUILT_IN_COMMANDS.includes(subject) && !program.options.some((option) => isFlag(option, subject))) {
    const app = await loadAppFor(subject, invocation)
    if (hasCommand(app, subject)) return runAppCommand(app, args)
    addListings(program, app)
  }
  await program.parseAsync(args, { from: 'user' })
  return invocation.outcome
}

function createProgram(invocation: Invocation): Command {
  const program = new Command('ampoule')
    .description('Runs and inspects an Ampoule app, written in TypeScript or JavaScript.')
    .option('-A, --app <file[:name]>', 'the app or its factory (default: AMPOULE_APP, app.ts or app.js)')
    .option('-e, --env-file <file>', 'load variables from this file, as well as from .env')
    .option('--debug', 'debug mode: "run" gets the debugger and the reloader')
    .option('--no-debug', 'no debug mode, whatever AMPOULE_DEBUG says')
    .version(
      `Ampoule ${require('ampoule/package.json').version}\nNode ${process.version}`,
      '-v, --version',
      'print the version',
    )
    .helpOption('-h, --help', 'show this help')
    .helpCommand('help [command]', "Show a command's help.")
    .configureHelp({ showGlobalOptions: true })
    .exitOverride()
  for (const add of [
    addRunCommand,
    addServeCommand,
    addRoutesCommand,
    addShellCommand,
    addCompileTemplatesCommand,
  ])
    add(program, invocation)
  return program
}

/** Loads the app to look for a command in it. With no app, the error also names the command, which may be a typo. */
async function loadAppFor(subject: string, invocation: Invocation): Promise<Ampoule> {
  try {
    return await loadApp(locateApp(invocation))
  } catch (error) {
    if (!(error instanceof UsageError)) throw error
    if (subject.startsWith('-')) throw new UsageError(`unknown option '${subject}'`)
    throw new UsageError(`unknown command '${subject}'. ${error.message}`)
  }
}

/** Help is shown even if the app is missing or broken. */
async function listAppCommands(program: Command, invocation: Invocation): Promise<void> {
  try {
    addListings(program, await loadApp(locateApp(invocation)))
  } catch (error) {
    const reason = error instanceof UsageError ? error.message : `It failed to load: ${String(error)}`
    program.addHelpText('after', `\nThe app's own commands are not listed. ${reason}`)
  }
}

/** Names the app's commands in the program, for its help and its suggestions. */
function addListings(program: Command, app: Ampoule): void {
  const help = app.cli.createHelp()
  for (const command of help.visibleCommands(app.cli)) {
    if ([...BUILT_IN_COMMANDS, 'help'].includes(command.name())) continue
    const listing = program.command(command.name()).helpGroup("The app's commands:")
    listing.description(help.subcommandDescription(command))
    for (const argument of command.registeredArguments) listing.addArgument(argument)
  }
}

function hasCommand({ cli }: Ampoule, word: string): boolean {
  return (
    cli.commands.some((command) => command.name() === word || command.aliases().includes(word)) ||
    cli.options.some((option) => isFlag(option, word))
  )
}

function isFlag({ short, long }: { short?: string; long?: string }, word: string): boolean {
  return word === short || word.split('=')[0] === long
}
