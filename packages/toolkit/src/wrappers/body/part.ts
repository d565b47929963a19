import { BadRequest, UnsupportedMediaType } from '../../exceptions/index.js'
import type { EnvironHeaders } from '../../gateway/protocol.js'
import { pickParameters, unquote } from '../../http/options-header.js'
import { decodeHeaderText } from '../../http/text.js'
import type { PartHeaders } from './busboy-hooks.js'

/** What the headers of one part of a multipart form say. */
export interface Part {
  name: string
  /** Only a file has one. */
  filename: string | undefined
  headers: EnvironHeaders
  /** Characters in the headers, which are held in memory. */
  headerLength: number
}

const AS_BROWSERS_WRITE = /^form-data; name=("[^"]*")(?:; filename=("[^"]*"))?$/

/** Reads a part's headers. A part that has no name, or is encoded for mail, is refused. */
export function describePart(lines: PartHeaders): Part {
  const headers: EnvironHeaders = Object.create(null)
  let headerLength = 0
  for (const [name, values = []] of Object.entries(lines)) {
    const value = values.join(', ')
    headers[name] = value
    headerLength += name.length + value.length
  }

  const [name, filename] = namesIn(decodeHeaderText(lines['content-disposition']?.[0] ?? ''))
  if (name === undefined) {
    throw new BadRequest('A part of the multipart body has no Content-Disposition header with a name.')
  }
  const encoding = headers['content-transfer-encoding']?.trim().toLowerCase()
  if (encoding === 'base64' || encoding === 'quoted-printable') {
    throw new UnsupportedMediaType(
      `The part ${JSON.stringify(name)} has the Content-Transfer-Encoding ${encoding}. Send its bytes as they are.`,
    )
  }
  return { name: restoreQuotes(name), filename: filename && restoreQuotes(filename), headers, headerLength }
}

/** Browsers and curl leave backslashes bare, so one at the end of a name does not escape its closing quote. */
function namesIn(disposition: string): (string | undefined)[] {
  const [, name, filename] = AS_BROWSERS_WRITE.exec(disposition) ?? []
  if (name === undefined) return pickParameters(disposition, ['name', 'filename'])
  return [unquote(name), filename && unquote(filename)]
}

/** Browsers write a quote in a name as `%22`. */
function restoreQuotes(name: string): string {
  return name.replaceAll('%22', '"')
}
