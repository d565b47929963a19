import { crc32 } from 'node:zlib'

/** The size and checksum of a stream of bytes, to show that it arrived whole. */
export async function digest(chunks) {
  const result = { size: 0, checksum: 0 }
  for await (const chunk of chunks) {
    result.size += chunk.length
    result.checksum = crc32(chunk, result.checksum)
  }
  return result
}
