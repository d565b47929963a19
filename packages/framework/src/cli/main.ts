// What the `ampoule` command runs. The framework is imported late, since the toolkit reads AMPOULE_DEBUG as it loads.
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { CODE_FOLDER } from '../code-folder.js'
import { exitWhenFlushed } from './exit.js'
import { splitGlobalOptions } from './global-options.js'

const { options, args } = splitGlobalOptions(process.argv.slice(2))
const other = findOtherCommand(options.app)
if (other) {
  await import(other)
} else {
  if (options.debug !== undefined)
    process.env.AMPOULE_DEBUG = options.debug && args[0] !== 'serve' ? '1' : '0'
  const { runCommandLine } = await import('./command-line.js')
  const exitCode = await runCommandLine(options, args)
  if (exitCode !== 'serving') await exitWhenFlushed(exitCode)
}

/** The command of the `ampoule` that the app will import, if that is another copy: two would not share contexts. */
function findOtherCommand(app = 'app'): string | undefined {
  try {
    const index = createRequire(resolve(app, 'app.js')).resolve('ampoule')
    const command = new URL('cli/main.js', pathToFileURL(index))
    return command.href !== new URL('cli/main.js', CODE_FOLDER).href && existsSync(command)
      ? command.href
      : undefined
  } catch {
    return undefined
  }
}
