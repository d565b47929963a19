// What the `ampoule` command runs. The framework is imported late, since the toolkit reads AMPOULE_DEBUG as it loads.
import { exitWhenFlushed } from './exit.js'
import { splitGlobalOptions } from './global-options.js'
import { findOtherCommand } from './installed-copy.js'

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
