import { existsSync, realpathSync, statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { UsageError } from '../failure.js'

/** Where an app is: its module, and perhaps the export and the arguments to call that with. */
export interface AppLocation {
  file: string
  name?: string
  args?: unknown[]
}

const EXTENSIONS = ['.ts', '.js', '.mts', '.mjs', '.cts', '.cjs', '.tsx', '.jsx']
const EXPORT_SUFFIX = /:([\p{ID_Start}_$][\p{ID_Continue}$]*)(?:\((.*)\))?$/su

/** Finds the app that `FILE[:name]` stands for, or else the one in the working directory. */
export function findApp(given: string | undefined): AppLocation {
  const suffix = EXPORT_SUFFIX.exec(given ?? '')
  const path = given?.slice(0, suffix?.index) || '.'
  const file = candidatesFor(resolve(path)).find((name) => existsSync(name) && statSync(name).isFile())
  if (file === undefined) {
    throw new UsageError(
      path === '.'
        ? 'Could not find an app: there is no app.ts or app.js here or in src/, so name its file with --app FILE.'
        : `Could not find the app ${path}: there is no such file in ${process.cwd()}.`,
    )
  }
  const [, name, args] = suffix ?? []
  return { file: realpathSync(file), name, args: args === undefined ? undefined : parseArguments(args) }
}

function candidatesFor(path: string): string[] {
  const stems = [path, join(path, 'app'), join(path, 'src', 'app')].slice(path === process.cwd() ? 1 : 0)
  return [path, ...stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension))]
}

function parseArguments(text: string): unknown[] {
  try {
    return JSON.parse(`[${text}]`)
  } catch {
    throw new UsageError(`A factory's arguments must be JSON, such as ("dev", 2), and (${text}) is not.`)
  }
}
