import { extname } from 'node:path'
import { contentTypeFor } from '../../http/content-type.js'
import { loadContentDisposition, loadMime } from '../../libraries.js'

/** The header values that follow from a file's name. */
export interface Labels {
  /** Unset if the extension is unknown. */
  contentType: string | undefined
  contentEncoding: string | undefined
  disposition: string
}

/** The labels of a file that is sent under `name`. */
export function labelsFor(name: string, asAttachment: boolean): Labels {
  const extension = extname(name).toLowerCase()
  const mimetype = extension === '' ? null : loadMime().getType(extension)
  return {
    contentType: mimetype === null ? undefined : contentTypeFor(mimetype),
    // Browsers show a compressed SVG only if it is labelled so. Any other archive must arrive as it is.
    contentEncoding: extension === '.svgz' && !asAttachment ? 'gzip' : undefined,
    disposition: dispositionFor(name, asAttachment ? 'attachment' : 'inline'),
  }
}

function dispositionFor(name: string, type: string): string {
  if (name === '') return type
  // The trip through UTF-8 replaces a lone surrogate, which can't be percent-encoded.
  const filename = Buffer.from(name)
    .toString()
    .replace(/[\p{Cc}/\\]/gu, '_')
  const fallback = filename
    .replace(/[^\x20-\x7e]/gu, (character) => character.normalize('NFKD').replace(/\p{M}/gu, ''))
    .replace(/[^\x20-\x7e]|[/\\]|%(?=[\da-f]{2})/giu, '_')
  return loadContentDisposition().create(filename, { type, fallback })
}
