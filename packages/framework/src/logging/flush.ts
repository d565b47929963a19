// Gets log records out of a process that is about to end, when no more asynchronous work will run.
import { writeSync } from 'node:fs'
import { Writable } from 'node:stream'

/** How long the exit waits for the reader of a full pipe. */
const PIPE_WAIT_MS = 1000
const RETRY_MS = 10

/** A stream of Node's that writes to a file descriptor: stderr, or a file from `createWriteStream`. */
type FileStream = Writable & { fd?: unknown; writableBuffer?: { chunk: string | Uint8Array }[] }

const flushedAtExit = new WeakSet<FileStream>()

/**
 * Makes sure that what `stream` has been given is not lost if the process ends now. pino's own destinations can be
 * flushed at once. Node's streams can't, so what one still holds is written if and when the process exits.
 */
export function flush(stream: { flushSync?(): unknown } | Writable): void {
  try {
    if ('flushSync' in stream) stream.flushSync?.()
    else if (stream instanceof Writable && !flushedAtExit.has(stream)) {
      flushedAtExit.add(stream)
      process.once('exit', () => writeBuffered(stream))
    }
  } catch (error) {
    // The other destinations must still be flushed.
    console.error('A log destination could not be flushed\n', error)
  }
}

function writeBuffered({ fd, destroyed, writableBuffer = [] }: FileStream): void {
  if (typeof fd !== 'number' || destroyed) return
  let rest = Buffer.concat(writableBuffer.map(({ chunk }) => Buffer.from(chunk)))
  for (let waitedMs = 0; rest.length > 0 && waitedMs < PIPE_WAIT_MS; ) {
    try {
      rest = rest.subarray(writeSync(fd, rest))
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS)
      waitedMs += RETRY_MS
    }
  }
}
