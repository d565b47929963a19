import { AsyncResource } from 'node:async_hooks'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import type { REPLServer, ReplOptions } from 'node:repl'
import { PassThrough } from 'node:stream'
import type { Command } from 'commander'
import type { Ampoule } from '../app/ampoule.js'
import { type Invocation, locateApp } from './invocation.js'
import { loadApp } from './loading/load-app.js'

/** Adds `ampoule shell`. */
export function addShellCommand(program: Command, invocation: Invocation): void {
  program
    .command('shell')
    .description('Open a REPL in an app context.')
    .action(async () => {
      const app = await loadApp(locateApp(invocation))
      await app.appContext(async () => {
        const names = await app.makeShellContext()
        await (process.stdin.isTTY ? runInteractive(app, names) : runPiped(names))
      })
    })
}

async function runInteractive(app: Ampoule, names: object): Promise<void> {
  console.log(`App: ${app.name}${app.debug ? ' (debug mode)' : ''}, on Node ${process.version}`)
  console.log(`In scope: ${Object.keys(names).join(', ')}`)
  await once(await startRepl(names, {}), 'exit')
}

/** Node's REPL would run piped lines without waiting for an `await`, so each is fed when it asks for the next. */
async function runPiped(names: object): Promise<void> {
  const input = new PassThrough()
  const repl = await startRepl(names, {
    input,
    output: process.stdout,
    prompt: '',
    terminal: false,
    ignoreUndefined: true,
  })
  const exited = once(repl, 'exit').then(() => 'exited')
  for await (const line of createInterface({ input: process.stdin, crlfDelay: Number.POSITIVE_INFINITY })) {
    const prompted = new Promise((resolve) => {
      repl.displayPrompt = () => resolve('prompted')
    })
    input.write(`${line}\n`)
    if ((await Promise.race([exited, prompted])) === 'exited') return
  }
}

async function startRepl(names: object, options: ReplOptions): Promise<REPLServer> {
  // Importing the REPL brings in node:domain, which slows every event emitter: a server must not load it.
  const { start, writer } = await import('node:repl')
  // `g` should print its values, and not the workings of a proxy.
  writer.options.showProxy = false
  const repl = start({ useGlobal: true, ...options })
  for (const [name, value] of Object.entries(names))
    Object.defineProperty(repl.context, name, { value, configurable: true, enumerable: true, writable: true })
  // Keystrokes arrive outside the app context.
  return Object.assign(repl, { eval: AsyncResource.bind(repl.eval.bind(repl)) })
}
