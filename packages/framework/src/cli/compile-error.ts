import { readFileSync } from 'node:fs'

const FAULT = /^(.+):(\d+):(\d+): ERROR: (.*)$/gm

/** A failure of the TypeScript compiler as Node shows a syntax error: the place, the line and a caret. */
export function describeCompileError(error: unknown): string | undefined {
  if (!(error instanceof Error) || !error.message.startsWith('Transform failed')) return undefined
  const faults = [...error.message.matchAll(FAULT)].map(([, file = '', line, offset, reason]) => {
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
