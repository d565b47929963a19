import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** An absolute path, a drive, a NUL or a backslash. Refused on every system, so that an app behaves alike on all. */
const UNSAFE = /^\/|^[a-z]:\/|[\0\\]/i
/** What Windows reads as a drive, a data stream or a device, or trims into another name. */
const UNSAFE_ON_WINDOWS =
  /:|(?:^|\/)(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³]) *(?:[./]|$)| (?:\/|$)/i

/**
 * Joins untrusted, decoded `parts` onto a trusted `folder`, or gives `undefined` if one of them would lead out of it.
 * It looks only at the text, not at the disk.
 */
export function safeJoin(folder: string | URL, ...parts: string[]): string | undefined {
  const inside: string[] = []
  for (const part of parts) {
    const normal = normalize(part)
    if (normal === undefined) return undefined
    inside.push(normal)
  }
  return join(toPath(folder), ...inside)
}

/** The path of a file URL, given as a `URL` or as text. A path is returned as it is. */
export function toPath(location: string | URL): string {
  return location instanceof URL || location.startsWith('file://') ? fileURLToPath(location) : location
}

/** `part` with its `..` segments worked out, unless it is unsafe. A trailing slash stays. */
function normalize(part: string): string | undefined {
  if (typeof part !== 'string' || UNSAFE.test(part)) return undefined
  if (process.platform === 'win32' && UNSAFE_ON_WINDOWS.test(part)) return undefined
  if (!part.includes('..')) return part
  const segments: string[] = []
  for (const segment of part.split('/')) {
    if (segment === '' || segment === '.') continue
    if (segment !== '..') segments.push(segment)
    else if (segments.pop() === undefined) return undefined
  }
  return segments.join('/') + (part.endsWith('/') ? '/' : '')
}
