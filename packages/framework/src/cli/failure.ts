import { readFileSync } from 'node:fs'
import { inspect } from 'node:util'
import { ConfigError } from '../config/errors.js'

/** One fault in the message of the TypeScript compiler: file, line, column and reason. */
const COMPILER_FAULT = /^(.+):(\d+):(\d+): ERROR: (.*)$/gm

/** A mistake in how the command was used. Its message is enough, so it is shown without a stack. */
export class UsageError extends Error {}

/** Prints why the command failed. */
export function reportFailure(error: unknown): void {
  // Node tells where an ES module's syntax error is only when it prints the error itself.
  if (isSyntaxErrorWithoutLocation(error)) throw error
  console.error(
    error instanceof UsageError ? `error: ${error.message}` : (describeCompileError(error) ?? inspect(error)),
  )
}

/** Runs `read`, and makes a usage error of a file that can't be loaded. */
export function withUsageErrors<T>(read: () => T): T {
  try {
    return read()
  } catch (error) {
    throw error instanceof ConfigError ? new UsageError(error.message) : error
  }
}

function isSyntaxErrorWithoutLocation(error: unknown): boolean {
  return error instanceof SyntaxError && /^SyntaxError: .*\n +at .*\(node:internal\//.test(error.stack ?? '')
}

/** A failure of the TypeScript compiler as Node shows a syntax error: the place, the line and a caret. */
function describeCompileError(error: unknown): string | undefined {
  if (!(error instanceof Error) || !error.message.startsWith('Transform failed')) return undefined
  const faults = [...error.message.matchAll(COMPILER_FAULT)].map(([, file = '', line, offset, reason]) => {
    const text = lineOf(file, Number(line))
    if (text === undefined) return `${file}:${line}\nSyntaxError: ${reason}`
    // The compiler counts bytes, from 0.
    const before = Buffer.from(text).subarray(0, Number(offset)).toString()
    return `${file}:${line}:${before.length + 1}\n${text}\n${before.replace(/[^\t]/g, ' ')}^\nSyntaxError: ${reason}`
  })
  return faults.length > 0 ? faults.join('\n\n') : undefined
}

function lineOf(file: string, line: number): string | undefined {
  try {
    return readFileSync(file, 'utf8').split(/\r\n|[\r\n\u2028\u2029]/)[line - 1]
  } catch {
    return undefined
  }
}
