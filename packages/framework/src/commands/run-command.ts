import type { Command } from 'commander'

/** The parts of an app that running its commands needs. */
export interface CommandApp {
  readonly cli: Command
  appContext<T>(work: () => T): T
}

/** Thrown to end a command with an exit code, in the place of ending the process. */
export class CommandExit extends Error {
  readonly exitCode: number

  constructor(exitCode: number) {
    super(`The command exited with code ${exitCode}.`)
    this.exitCode = exitCode
  }
}

/** Runs one of the app's own commands in an app context, and gives its exit code. What its action throws is thrown. */
export function runAppCommand(app: CommandApp, args: readonly string[]): Promise<number> {
  prepare(app.cli)
  // A program with no commands would take the word for a surplus argument.
  if (app.cli.commands.length === 0 && args[0]?.startsWith('-') === false) {
    console.error(`error: unknown command '${args[0]}'`)
    return Promise.resolve(1)
  }
  return app.appContext(async () => {
    try {
      await app.cli.parseAsync(args, { from: 'user' })
      return Number(process.exitCode ?? 0)
    } catch (error) {
      if (error instanceof CommandExit) return error.exitCode
      throw error
    }
  })
}

/**
 * Makes commander throw where it would end the process, so that teardown still runs. Also resets each command's parent,
 * since a blueprint's commands may be shared by several apps.
 */
function prepare(command: Command): void {
  command.exitOverride(({ exitCode }) => {
    throw new CommandExit(exitCode)
  })
  for (const child of command.commands) {
    child.parent = command
    prepare(child)
  }
}
