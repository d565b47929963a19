import { type ChildProcess, fork } from 'node:child_process'
import { createInterface } from 'node:readline'
import type { Readable } from 'node:stream'
import { fileURLToPath } from 'node:url'
import { stripVTControlCharacters } from 'node:util'
import { CODE_FOLDER } from '../../code-folder.js'
import type { Invocation } from '../invocation.js'
import type { Message } from './child.js'
import { type FileReport, REPORTS_FD, type ReloaderSettings, SETTINGS_VARIABLE } from './file-reports.js'

const KEPT_CHARACTERS = 16_384

/** What the reloader hears from the app's process. */
interface AppListeners {
  onFile(...report: FileReport): void
  onMessage(message: unknown): void
}

/** One run of the app, in a process of its own. */
export class AppProcess {
  /** Resolves when the process has ended. */
  readonly ended: Promise<unknown>
  readonly #child: ChildProcess
  #listeners: AppListeners | undefined
  #isStopping = false
  #errorOutput = ''

  constructor({ options, args, realEnv }: Invocation, settings: ReloaderSettings) {
    // Node would load the file itself if it saw --env-file, so this uses the short flag.
    const globals = [
      ...(options.app ? [`--app=${options.app}`] : []),
      ...(options.envFile ? [`-e${options.envFile}`] : []),
      ...(options.debug === undefined ? [] : [options.debug ? '--debug' : '--no-debug']),
    ]
    const child = fork(fileURLToPath(new URL('cli/main.js', CODE_FOLDER)), [...globals, ...args], {
      env: { ...realEnv, [SETTINGS_VARIABLE]: JSON.stringify(settings) },
      stdio: ['inherit', 'inherit', 'pipe', 'ipc', 'pipe'],
    })
    this.#child = child
    this.ended = new Promise((resolve) => child.on('exit', resolve).on('error', resolve))
    child.on('message', (message) => this.#listeners?.onMessage(message))
    child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      process.stderr.write(text)
      this.#errorOutput = (this.#errorOutput + text).slice(-KEPT_CHARACTERS)
    })
    createInterface({ input: child.stdio[REPORTS_FD] as Readable }).on('line', (line) =>
      this.#listeners?.onFile(...(JSON.parse(line) as FileReport)),
    )
  }

  /** Lets it load the app. Until then it stands by. */
  start(listeners: AppListeners): void {
    this.#listeners = listeners
    this.send('ampoule:start')
  }

  get hasEnded(): boolean {
    return this.#child.exitCode !== null || this.#child.signalCode !== null
  }

  /** Whether it has ended, or has been told to. */
  get isOver(): boolean {
    return this.#isStopping || this.hasEnded
  }

  /** The end of what it wrote to stderr. */
  get errorOutput(): string {
    return stripVTControlCharacters(this.#errorOutput)
  }

  /** A process that has ended hears nothing. */
  send(message: Message): void {
    this.#child.send(message, () => {})
  }

  /** Asks it to shut down, and kills it if that takes more than `timeoutMs`. */
  async stop(timeoutMs: number): Promise<void> {
    this.#isStopping = true
    this.send('ampoule:stop')
    const timer = setTimeout(() => this.#child.kill('SIGKILL'), timeoutMs)
    await this.ended
    clearTimeout(timer)
  }
}
