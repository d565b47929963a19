/** Prints whether a target was met. A miss makes the process exit with 1. */
export function verdict(isMet, text) {
  console.log(`${isMet ? 'met   ' : 'MISSED'}  ${text}`)
  if (!isMet) process.exitCode = 1
}

/** The verdicts in a script's output. */
export function verdictsIn(output) {
  const lines = [...output.matchAll(/^(met {3}|MISSED) {2}(.*)$/gm)]
  return lines.map(([, word, text]) => ({ isMet: word !== 'MISSED', text }))
}
