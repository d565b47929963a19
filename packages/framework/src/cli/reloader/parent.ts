// The reloader: a process that runs none of the app's code, and so outlives its errors.

import { randomInt } from 'node:crypto'
import { basename, dirname, join, relative, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { CODE_FOLDER } from '../../code-folder.js'
import { envFilesFor, packageRootOf } from '../env-file.js'
import { exitWhenFlushed } from '../exit.js'
import { reportFailure } from '../failure.js'
import type { Invocation } from '../invocation.js'
import { explainingAddress, type RunFlags, type Tls } from '../listening.js'
import { isInstalled } from '../loading/module-format.js'
import { AppProcess } from './app-process.js'
import { StandIn } from './stand-in.js'
import { Watcher } from './watcher.js'

const OWN_FOLDER = fileURLToPath(CODE_FOLDER)
/** A spare process has read these already, so it is of no use once one has changed. */
const PROJECT_FILES = ['package.json', 'tsconfig.json']
/** An editor's save may be several writes. */
const SETTLE_MS = 30
const RESTART_TIMEOUT_MS = 600
const EXIT_TIMEOUT_MS = 3000

/** Takes the port, then runs the app in a child process, anew after each change, until a signal comes. */
export async function startReloader(
  invocation: Invocation,
  appFile: string,
  flags: RunFlags,
  tls: Tls | undefined,
): Promise<void> {
  const standIn = new StandIn(flags.host, flags.port, tls)
  await standIn.hold()
  const reloader = new Reloader(invocation, appFile, flags, standIn)
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => reloader.exit(0))
  explainingAddress(reloader.loop(), flags).catch((error) => {
    reportFailure(error)
    return reloader.exit(1)
  })
}

class Reloader {
  readonly #invocation: Invocation
  readonly #standIn: StandIn
  readonly #appFile: string
  readonly #root: string
  readonly #alwaysWatched: string[]
  readonly #pin = String(randomInt(100_000_000, 1_000_000_000))
  #app: AppProcess | undefined
  #spare: AppProcess | undefined
  #earlierFiles: string[] = []
  #hasNoApp = false
  #isExiting = false

  constructor(invocation: Invocation, appFile: string, flags: RunFlags, standIn: StandIn) {
    this.#invocation = invocation
    this.#standIn = standIn
    this.#appFile = appFile
    this.#root = packageRootOf(dirname(appFile)) ?? dirname(appFile)
    this.#alwaysWatched = [
      appFile,
      ...envFilesFor(invocation.options.envFile),
      ...PROJECT_FILES.map((name) => join(this.#root, name)),
      ...(flags.extraFiles ?? []).map((file) => resolve(file)),
    ]
  }

  async loop(): Promise<void> {
    while (!this.#isExiting) {
      const file = await this.#runUntilChange()
      console.log(`${relative('.', file)} changed: restarting`)
      await Promise.all([this.#takePortBack(), sleep(SETTLE_MS)])
      if (PROJECT_FILES.includes(basename(file))) await this.#dropSpare()
    }
  }

  async exit(exitCode: number): Promise<void> {
    const timeoutMs = this.#isExiting ? 0 : EXIT_TIMEOUT_MS
    this.#isExiting = true
    await Promise.all([this.#app?.stop(timeoutMs), this.#dropSpare()])
    await exitWhenFlushed(exitCode)
  }

  /** Stops the app. It frees the port well before it ends, and meanwhile clients would be refused. */
  async #takePortBack(): Promise<void> {
    const stopped = this.#app?.stop(RESTART_TIMEOUT_MS)
    while (this.#app?.hasEnded === false) await Promise.all([this.#standIn.hold().catch(() => {}), sleep(2)])
    await stopped
    await this.#standIn.hold()
  }

  /** Starts the app, and gives the first file that changes. */
  async #runUntilChange(): Promise<string> {
    const startedAt = Date.now()
    let onChange: (file: string) => void = () => {}
    const change = new Promise<string>((resolve) => {
      onChange = resolve
    })
    const watcher = new Watcher(onChange)
    for (const file of this.#alwaysWatched) watcher.add(file, startedAt)
    const app = this.#start(watcher)

    const hasEnded = await Promise.race([app.ended.then(() => true), change.then(() => false)])
    if (hasEnded && !this.#isExiting) {
      for (const file of this.#earlierFiles) watcher.add(file, startedAt)
      watcher.addSourceUnder(this.#root, Date.now() - SETTLE_MS)
      await this.#showFailure(app)
    }
    const file = await change
    this.#earlierFiles = watcher.files
    watcher.close()
    return file
  }

  #start(watcher: Watcher): AppProcess {
    const standIn = this.#standIn
    const isFirstRun = this.#app === undefined
    const app = this.#spare?.hasEnded === false ? this.#spare : this.#fork()
    this.#spare = undefined
    app.start({
      onFile: (file, readAt) => {
        if (!isInstalled(file) && !file.startsWith(OWN_FOLDER)) watcher.add(file, readAt)
      },
      onMessage: (message) => {
        if (message === 'ampoule:no-app' && isFirstRun) this.#hasNoApp = true
        if (message === 'ampoule:listening' && !app.isOver) {
          standIn.handOver()
          this.#prepareSpare()
        }
        if (message !== 'ampoule:want-port' || app.isOver) return
        standIn.release()
        app.send('ampoule:port-free')
      },
    })
    this.#app = app
    return app
  }

  /** The next process starts ahead of the next save, so that a restart costs only the app's own loading. */
  #prepareSpare(): void {
    if (!this.#isExiting) this.#spare ??= this.#fork()
  }

  #dropSpare(): Promise<void> | undefined {
    const spare = this.#spare
    this.#spare = undefined
    return spare?.stop(0)
  }

  #fork(): AppProcess {
    const settings = { parent: process.pid, appFile: this.#appFile, port: this.#standIn.port, pin: this.#pin }
    return new AppProcess(this.#invocation, settings)
  }

  async #showFailure(app: AppProcess): Promise<void> {
    // Its last output may still be on its way, and so may the Ctrl+C that ended it.
    await Promise.all([this.#standIn.hold(), sleep(SETTLE_MS)])
    if (this.#isExiting) return
    if (this.#hasNoApp) return this.exit(1)
    this.#standIn.fail(() => app.errorOutput)
    console.log(`The app has stopped. It restarts on ${this.#standIn.url} when you save a file.`)
    this.#prepareSpare()
  }
}
