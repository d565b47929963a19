/** This many chunks are passed on as they come, so that a fault early in a slow body is found at once. */
const FREE_CHUNKS = 1024
const MIN_LENGTH = 1024

/** Joins tiny chunks. The multipart parser keeps lists of chunks, in which each costs a hundred bytes however short it is. */
export async function* coalesce(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<Buffer> {
  const held: Buffer[] = []
  let length = 0
  let count = 0
  for await (const chunk of chunks) {
    held.push(chunk)
    length += chunk.length
    if (++count > FREE_CHUNKS && length < MIN_LENGTH) continue
    yield held.length === 1 ? chunk : Buffer.concat(held)
    held.length = 0
    length = 0
  }
  if (length > 0) yield Buffer.concat(held)
}
