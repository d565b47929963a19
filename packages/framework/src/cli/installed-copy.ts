import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { CODE_FOLDER } from '../code-folder.js'

/** The command of the `ampoule` that the app will import, if that is another copy: two would not share contexts. */
export function findOtherCommand(app = 'app'): string | undefined {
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
