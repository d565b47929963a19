/** Prints whether a target was met. A miss makes the process exit with 1. */
export function verdict(isMet, text) {
  console.log(`${isMet ? 'met   ' : 'MISSED'}  ${text}`)
  if (!isMet) process.exitCode = 1
}
