import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, relative, resolve } from 'node:path'
import { type BaseLoader, ChoiceLoader, Environment, FileSystemLoader, TemplateError } from '@ampoule/jinja'
import type { Command } from 'commander'
import type { Ampoule } from '../app/ampoule.js'
import { runAppCommand } from '../commands/run-command.js'
import { UsageError } from './failure.js'
import { type Invocation, locateApp, type Outcome } from './invocation.js'
import { loadApp } from './loading/load-app.js'

const NAME = 'compile-templates'
const MODULE_FILE = /\.m?[jt]s$/

/** Adds `ampoule compile-templates`. */
export function addCompileTemplatesCommand(program: Command, invocation: Invocation): void {
  program
    .command(NAME)
    .description('Check the templates, and write them as an ES module for ModuleLoader.')
    .usage('[options] <file>')
    .argument('[file]', 'the module to write, such as templates.js')
    .option('--extensions <list>', 'only templates that end in these, such as html,txt')
    // An app may have a command of this name, which goes first and has arguments of its own.
    .allowUnknownOption()
    .allowExcessArguments()
    .action(async (_file, flags: { extensions?: string }, { args }: Command) => {
      invocation.outcome = await run(
        invocation,
        args,
        flags.extensions?.split(',').map((text) => text.trim()),
      )
    })
}

async function run(
  invocation: Invocation,
  args: string[],
  extensions: string[] | undefined,
): Promise<Outcome> {
  const location = locateApp(invocation)
  const [file = ''] = args
  const isUsable = args.length === 1 && MODULE_FILE.test(file) && !file.startsWith('-')
  if (isUsable && resolve(file) === resolve(location.file))
    throw new UsageError(`${file} is the app itself. Name another file.`)
  const app = await (isUsable ? withImportableModule(file, () => loadApp(location)) : loadApp(location))
  if (app.cli.commands.some((command) => [command.name(), ...command.aliases()].includes(NAME))) {
    return runAppCommand(app, invocation.args)
  }
  const unknown = args.find((arg) => arg.startsWith('-'))
  if (unknown) throw new UsageError(`unknown option '${unknown}'`)
  if (!isUsable)
    throw new UsageError(`Name one .js, .mjs, .ts or .mts file to write, as in: ampoule ${NAME} templates.js`)
  return compileTemplates(app, file, extensions)
}

/** The app may import the very module that is to be written. If that is missing or outdated, an empty one stands in. */
async function withImportableModule<T>(file: string, load: () => Promise<T>): Promise<T> {
  const empty = new Environment().compileTemplates()
  const versionOf = (text: string | undefined): string | undefined => text?.match(/\bversion: ?(\d+)/)?.[1]
  const before = existsSync(file) ? readFileSync(file) : undefined
  const version = versionOf(before?.toString())
  // A file that has no version is somebody's own, and is left as it is until there is a result to write.
  if (before && (version === undefined || version === versionOf(empty))) return load()
  writeWhole(file, empty)
  try {
    return await load()
  } finally {
    if (before) writeWhole(file, before)
    else rmSync(file)
  }
}

function compileTemplates(app: Ampoule, file: string, extensions: string[] | undefined): Outcome {
  const names = new Set<string>()
  const environment = app.jinjaEnv.overlay({ loader: sourceLoader(app, names) })
  // Such files are those of editors and file managers: .DS_Store, .page.html.swp, page.html~
  const filterFunc = (name: string): boolean => extensions !== undefined || !/(?:^|\/)\.|~$/.test(name)
  try {
    writeWhole(file, environment.compileTemplates({ extensions, filterFunc }))
  } catch (error) {
    if (!(error instanceof AggregateError)) throw error
    for (const each of error.errors) console.error(describeError(each))
    console.error(`${count(error.errors.length, 'error')}. ${file} was not written.`)
    return 1
  }
  console.log(`Compiled ${count(names.size, 'template')} into ${file}.`)
  return 0
}

/** The app's loader, then its folders, since the app may load only from an earlier module. It notes what it `found`. */
function sourceLoader(app: Ampoule, found: Set<string>): BaseLoader {
  const folders = new FileSystemLoader(app.templateFolders())
  const both = new ChoiceLoader([app.jinjaEnv.loader, folders])
  return {
    getSource(environment, name) {
      const source = both.getSource(environment, name)
      found.add(name)
      return source
    },
    listTemplates() {
      try {
        return both.listTemplates()
      } catch (error) {
        if (!(error instanceof TemplateError)) throw error
        console.error(`warning: ${error.message}. Only the names in the template folders are compiled.`)
        return folders.listTemplates()
      }
    },
  }
}

/** `file:line: message`, which editors and terminals can follow. */
function describeError({ message, templateLocation: location }: TemplateError): string {
  if (!location) return message
  const file = location.filename === undefined ? location.name : relative('.', location.filename)
  return `${file}:${location.line}: ${message.replace(` (${location.name}, line ${location.line})`, '')}`
}

/** Writes by renaming, so that a server which starts meanwhile never imports half a file. */
function writeWhole(file: string, content: string | Uint8Array): void {
  const temporary = `${file}.${process.pid}.tmp`
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(temporary, content)
  renameSync(temporary, file)
}

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`
}
