/** Ends the process, whatever handles are open, once its output has been written: a pipe takes it only bit by bit. */
export async function exitWhenFlushed(exitCode: number): Promise<never> {
  const flush = (stream: NodeJS.WriteStream): Promise<unknown> =>
    new Promise((resolve) => stream.on('error', resolve).write('', resolve))
  await Promise.all([flush(process.stdout), flush(process.stderr)])
  process.exit(exitCode)
}
