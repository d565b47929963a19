import { relative } from 'node:path'
import { type Application, isApplication } from '@ampoule/toolkit'
import { Ampoule } from '../../app/ampoule.js'
import { LOADING_VARIABLE } from '../../app/run.js'
import { UsageError } from '../failure.js'
import type { AppLocation } from './find-app.js'
import { importFile } from './import-file.js'

type Exports = Record<string, unknown>

const USUAL_NAMES = ['default', 'app', 'application', 'createApp', 'makeApp']
const FACTORY_NAME = /^(?:create|make)App$/

/** Loads an app, or anything else that can be served. */
export function loadApplication(location: AppLocation): Promise<Application> {
  return load(location, isApplication)
}

/** Loads an `Ampoule`, for a command that needs its routes or its context. */
export function loadApp(location: AppLocation): Promise<Ampoule> {
  return load(location, (value) => value instanceof Ampoule)
}

async function load<T>(location: AppLocation, isWanted: (value: unknown) => value is T): Promise<T> {
  process.env[LOADING_VARIABLE] = String(process.pid)
  try {
    return await pickApp(exportsOf(await importFile(location.file)), location, isWanted)
  } finally {
    delete process.env[LOADING_VARIABLE]
  }
}

/** The exports of CommonJS arrive as the properties of its default one. */
function exportsOf(module: Exports): Exports {
  const main = module.default as Exports | undefined
  if (typeof main !== 'object' || main === null || isApplication(main)) return module
  return { ...main, ...module, default: main.default ?? main }
}

async function pickApp<T>(
  exports: Exports,
  { file, name: named, args }: AppLocation,
  isWanted: (value: unknown) => value is T,
): Promise<T> {
  const shown = relative('.', file)
  let problem = `${shown} has no export named ${named}.`
  if (named === undefined)
    problem = `${shown} exports no app: export it as the default or as "app", or export a "createApp" function.`
  for (const name of named === undefined ? USUAL_NAMES : [named]) {
    const exported = await exports[name]
    const isCalled = typeof exported === 'function' && (args !== undefined || isFactory(name, exported))
    const value: unknown = isCalled ? await exported(...(args ?? [])) : exported
    if (isWanted(value)) return value
    if (isApplication(value))
      problem = `This command needs an Ampoule app, and ${shown} exports another kind.`
    else if (isCalled) problem = `The factory "${name}" in ${shown} did not return an app.`
    else if (named && value !== undefined) problem = `The export "${name}" of ${shown} is not an app.`
  }
  const others = new Set(Object.values(exports).filter((value) => value instanceof Ampoule))
  const [only] = others
  if (named !== undefined || !isWanted(only)) throw new UsageError(problem)
  if (others.size === 1) return only
  throw new UsageError(`${shown} exports several apps, so choose one with --app ${shown}:NAME.`)
}

/** A gateway function is told from a factory by its two parameters. */
function isFactory(name: string, fn: { name: string; length: number }): boolean {
  return FACTORY_NAME.test(name) || FACTORY_NAME.test(fn.name) || fn.length < 2
}
