import { inspect } from 'node:util'
import { ConfigError } from '../config/errors.js'
import { describeCompileError } from './compile-error.js'

/** A mistake in how the command was used. Its message says all, so it is shown without a stack. */
export class UsageError extends Error {}

/** Prints why the command failed. */
export function reportFailure(error: unknown): void {
  // Node tells where an ES module's syntax error is only when it prints the error itself.
  if (isUnplacedSyntaxError(error)) throw error
  console.error(
    error instanceof UsageError ? `error: ${error.message}` : (describeCompileError(error) ?? inspect(error)),
  )
}

/** Runs `read`, and makes a usage error of a file that can't be loaded. */
export function explainingConfig<T>(read: () => T): T {
  try {
    return read()
  } catch (error) {
    throw error instanceof ConfigError ? new UsageError(error.message) : error
  }
}

function isUnplacedSyntaxError(error: unknown): boolean {
  return error instanceof SyntaxError && /^SyntaxError: .*\n +at .*\(node:internal\//.test(error.stack ?? '')
}
