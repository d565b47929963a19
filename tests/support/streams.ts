/** A body that counts how often it is closed, and how many chunks were asked of it. */
export function counted(chunks) {
  const body = {
    closed: 0,
    pulled: 0,
    async *[Symbol.asyncIterator]() {
      for await (const chunk of chunks) {
        body.pulled++
        yield chunk
      }
    },
    close: () => void body.closed++,
  }
  return body
}

/** The same chunk, without end. */
export function* endless(chunk = Buffer.alloc(65_536)) {
  for (;;) yield chunk
}
