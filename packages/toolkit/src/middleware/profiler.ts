import { mkdirSync, writeFileSync } from 'node:fs'
import type { Profiler } from 'node:inspector'
import { join, resolve } from 'node:path'
import { withClose } from '../gateway/body.js'
import { andThen, attempt } from '../gateway/maybe-promise.js'
import type { Application, Environ, WsgiApp } from '../gateway/protocol.js'
import { connectInspector, lacksInspector } from '../inspector.js'
import { toPath } from '../wrappers/files/safe-join.js'
import { checkOptionNames } from './options.js'
import { type SummaryOptions, summariser } from './profile-summary.js'
import { wrap } from './wrap.js'

/** Where `profiler` puts what it finds. */
export interface ProfilerOptions extends SummaryOptions {
  /** Takes each request's summary: standard output by default, unless there is a `profileDir`. */
  stream?: { write(text: string): unknown } | null
  /** A folder for a `.cpuprofile` file of each request, which Chrome's tools and VS Code can open. */
  profileDir?: string | URL
  /** A file's name: a function, or text with `{method}`, `{path}`, `{elapsed}` (in ms) and `{time}`. */
  filenameFormat?: string | ((environ: Environ) => string)
}

const SAMPLE_MICROSECONDS = 100
const FILENAME_FORMAT = '{method}.{path}.{elapsed}ms.{time}.cpuprofile'
const FIELD = /\{(method|path|elapsed|time)(?::\.0f)?\}/g

/** Records a CPU profile of each request, until its body has closed. It is for development: it slows every request. */
export function profiler(application: Application, options: ProfilerOptions = {}): WsgiApp {
  checkOptionNames('profiler', options, ['stream', 'sortBy', 'restrictions', 'profileDir', 'filenameFormat'])
  const { profileDir, filenameFormat = FILENAME_FORMAT } = options
  const { stream = profileDir === undefined ? process.stdout : null } = options
  const folder = profileDir && resolve(toPath(profileDir))
  const summarise = summariser(options)
  if (typeof filenameFormat === 'string' && /[{}]/.test(filenameFormat.replace(FIELD, ''))) {
    throw new TypeError('The fields of filenameFormat are {method}, {path}, {elapsed} and {time}.')
  }

  return wrap(application, (app) => (environ, startResponse) => {
    const stop = startProfile()
    const started = performance.now()
    const report = (): void => {
      const elapsed = performance.now() - started
      const profile = stop()
      const title = `${environ.method} ${environ.scriptName}${environ.pathInfo}: ${elapsed.toFixed(1)} ms`
      stream?.write(`${title}\n${summarise(profile)}\n`)
      if (folder) save(folder, filenameOf(filenameFormat, environ, elapsed), profile)
    }
    const body = attempt(
      () => app(environ, startResponse),
      (error) => {
        report()
        throw error
      },
    )
    return andThen(body, (sent) => withClose(sent, report))
  })
}

/** A session with our own thread answers each message before `post` returns. */
function startProfile(): () => Profiler.Profile {
  const session = connectInspector('The profiler')
  session.post('Profiler.enable')
  session.post('Profiler.setSamplingInterval', { interval: SAMPLE_MICROSECONDS })
  session.post('Profiler.start')
  return () => {
    let profile: Profiler.Profile | undefined
    let cause: unknown
    session.post('Profiler.stop', (error, result) => {
      profile = result?.profile
      cause = error
    })
    session.disconnect()
    if (profile === undefined) throw lacksInspector('The profiler', cause)
    return profile
  }
}

function filenameOf(
  format: string | ((environ: Environ) => string),
  environ: Environ,
  elapsed: number,
): string {
  if (typeof format === 'function') return format(environ)
  // The client chooses these, so they must not lead out of the folder or past the longest name.
  const plain = (text: string): string => (text.match(/[\w-]+/g) ?? []).join('.').slice(0, 100)
  const fields: Record<string, string> = {
    method: plain(environ.method),
    path: plain(environ.pathInfo) || 'root',
    elapsed: elapsed.toFixed(0),
    time: (Date.now() / 1000).toFixed(0),
  }
  return format.replace(FIELD, (_, name: string) => fields[name] ?? '')
}

/** A name that is taken gets a number, so that no profile replaces another. */
function save(folder: string, name: string, profile: Profiler.Profile): void {
  mkdirSync(folder, { recursive: true })
  const text = JSON.stringify(profile)
  for (let copy = 1; ; copy++) {
    try {
      const numbered = copy === 1 ? name : name.replace(/(\.\w+)?$/, `.${copy}$1`)
      writeFileSync(join(folder, numbered), text, { flag: 'wx' })
      return
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error
    }
  }
}
