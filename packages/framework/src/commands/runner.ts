import { Readable } from 'node:stream'
import { checkOptions, type OptionNames } from '@ampoule/toolkit'
import { toError } from '../reporting.js'
import { capture, type Printed } from './capture.js'
import { type CommandApp, runAppCommand } from './run-command.js'

/** What a command did. */
export interface CliResult extends Printed {
  exitCode: number
  /** What its action threw. The exit code is then 1. */
  exception: Error | undefined
}

/** The options of `CliRunner.invoke`. */
export interface CliInvokeOptions {
  /** What it reads from `process.stdin`. */
  input?: string | Uint8Array
  /** Environment variables to set while it runs. `undefined` unsets one. */
  env?: Record<string, string | undefined>
}

const OPTIONS: OptionNames<CliInvokeOptions> = { input: true, env: true }

/** Runs an app's own commands in this process, for tests. */
export class CliRunner {
  readonly #app: CommandApp

  constructor(app: CommandApp) {
    this.#app = app
  }

  /** Runs the command that `args` names, as after `ampoule`. A string is split at spaces outside quotes. */
  async invoke(args: readonly string[] | string = [], options: CliInvokeOptions = {}): Promise<CliResult> {
    checkOptions('CliRunner.invoke', options, OPTIONS)
    const words = typeof args === 'string' ? splitWords(args) : args
    const result: CliResult = { exitCode: 1, output: '', stdout: '', stderr: '', exception: undefined }
    const restore = setUpProcess(options)
    try {
      result.exitCode = await capture(result, () => runAppCommand(this.#app, words))
    } catch (error) {
      result.exception = toError(error)
    } finally {
      restore()
    }
    return result
  }
}

function splitWords(line: string): string[] {
  const words = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'))
}

/** Gives the process the command's input and environment, and returns the function that puts its own back. */
function setUpProcess({ input, env = {} }: CliInvokeOptions): () => void {
  const { exitCode } = process
  const stdin = Object.getOwnPropertyDescriptor(process, 'stdin') as PropertyDescriptor
  const earlierEnv = Object.fromEntries(Object.keys(env).map((name) => [name, process.env[name]]))
  process.exitCode = undefined
  setEnv(env)
  if (input !== undefined) {
    const value = Readable.from([Buffer.from(input)], { objectMode: false })
    Object.defineProperty(process, 'stdin', { value, configurable: true })
  }
  return () => {
    process.exitCode = exitCode
    setEnv(earlierEnv)
    if (input !== undefined) Object.defineProperty(process, 'stdin', stdin)
  }
}

function setEnv(env: Record<string, string | undefined>): void {
  for (const [name, value] of Object.entries(env)) {
    if (value === undefined) delete process.env[name]
    else process.env[name] = value
  }
}
