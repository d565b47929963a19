/** A place in a file, counted from 1. */
export interface Place {
  line: number
  column: number
}

/** Config that can't be loaded: a missing or broken file, a value of the wrong type, or a key that has no effect. */
export class ConfigError extends Error {
  override name = 'ConfigError'
}

/** The place of the character that follows `before`. */
export function placeAfter(before: string): Place {
  const lines = before.split(/\r\n|\r|\n/)
  return { line: lines.length, column: (lines.at(-1) ?? '').length + 1 }
}

/** The error for a file that can't be loaded. Its text is never quoted, since config holds secrets. */
export function brokenFile(path: string, reason: string, place?: Place, cause?: unknown): ConfigError {
  const where = place
    ? `${path}:${place.line}:${place.column} (line ${place.line}, column ${place.column})`
    : path
  return new ConfigError(`Cannot load ${where}: ${reason}`, cause === undefined ? undefined : { cause })
}
