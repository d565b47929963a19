import type { HeaderList } from '../../gateway/protocol.js'

const DESCRIBES_CONTENT = /^content-(?:type|length|encoding|language|range|disposition)$/i

/** `headers` without those that a response with `status` must not have, because it has no content. */
export function headersToSend(status: number, headers: HeaderList): HeaderList {
  if (status >= 200 && status !== 204 && status !== 304) return headers
  return headers.filter(([name]) => !DESCRIBES_CONTENT.test(name))
}
