// Reads a .po file into entries. gettext-parser reads each entry, but it gives no line numbers and passes over
// many slips, such as a file that is cut short, so the lines are checked here first.
import { isUtf8 } from 'node:buffer'
import { decodeText } from 'ampoule/toolkit'
import { loadGettextParser } from '../libraries.js'

/** A translation catalogue can't be used. The message starts with the file and the line. */
export class CatalogError extends Error {
  override name = 'CatalogError'
  readonly filename: string
  /** Counted from 1. */
  readonly line: number

  constructor(problem: string, filename: string, line: number, options?: ErrorOptions) {
    super(`${filename}, line ${line}: ${problem}`, options)
    this.filename = filename
    this.line = line
  }
}

/** A message and its translations. The header is the entry whose message is empty. */
export interface Entry {
  /** The line of its first keyword. */
  line: number
  context: string
  message: string
  plural: string | undefined
  translations: string[]
  fuzzy: boolean
  /** The first of its lines that holds `text`, else its first. */
  lineOf(text: string): number
}

/** An entry before its strings are read. */
interface RawEntry {
  line: number
  fuzzy: boolean
  /** The text of each line, by its number. */
  lines: Map<number, string>
  /** The last keyword so far. */
  keyword: string
}

const KEYWORD = /^(msgctxt|msgid_plural|msgid|msgstr(?:\[\d+\])?)(?=[\s"]|$)\s*/
const STRINGS = /^(?:"(?:[^"\\]|\\.)*"\s*)+$/s
const LINE_END = /\r*\n|\r/

/** The entries of a .po file, without the obsolete ones. Throws `CatalogError`. */
export function readEntries(bytes: Buffer, filename: string): Entry[] {
  const { po } = loadGettextParser()
  return splitEntries(decode(bytes, filename), filename).map(({ line, fuzzy, lines }) => {
    const [entry] = Object.values(po.parse([...lines.values()].join('\n')).translations).flatMap(
      Object.values,
    )
    const { msgctxt = '', msgid, msgid_plural: plural, msgstr } = entry
    const lineOf = (text: string): number => [...lines].find(([, each]) => each.includes(text))?.[0] ?? line
    return { line, context: msgctxt, message: msgid, plural, translations: msgstr, fuzzy, lineOf }
  })
}

function decode(bytes: Buffer, filename: string): string {
  // Editors save as UTF-8 and leave the header as it was. Text in another charset is hardly ever valid UTF-8.
  if (isUtf8(bytes)) return decodeText(bytes)
  const lines = bytes.toString('latin1').split(LINE_END)
  const declared = lines.map(
    (line) => /^\s*(?:msgstr\s*)?".*Content-Type:.*?charset\s*=\s*([\w.:-]+)/i.exec(line)?.[1],
  )
  const label = declared.find((name) => name !== undefined)
  const charset =
    label === undefined || /^(?:charset|(?:us-)?ascii)$/i.test(label) ? 'UTF-8' : standardName(label)
  const problemIn = (part: Buffer): unknown => {
    try {
      decodeText(part, charset)
      return undefined
    } catch (error) {
      return error
    }
  }
  const cause = problemIn(bytes)
  if (cause === undefined) return decodeText(bytes, charset)
  if (problemIn(Buffer.alloc(0))) {
    throw new CatalogError(
      `The charset ${label} is unknown. Save the file as UTF-8.`,
      filename,
      declared.indexOf(label) + 1,
      { cause },
    )
  }
  const line =
    Math.max(
      0,
      lines.findIndex((text) => problemIn(Buffer.from(text, 'latin1'))),
    ) + 1
  const repair = "Save the file as UTF-8, or name its charset in the header's Content-Type."
  throw new CatalogError(`The text is not valid ${charset}. ${repair}`, filename, line, { cause })
}

/** Python's spellings of charsets, such as `latin-1` and `euc_jp`, as the web has them. */
function standardName(label: string): string {
  return label.replace(/^latin[-_]/i, 'latin').replace(/^(euc|koi8|iso|iso8859|utf)_/i, '$1-')
}

/** The keywords that may follow `keyword`, or start a file if it is empty. */
function successorsOf(keyword: string): string[] {
  if (keyword === 'msgctxt') return ['msgid']
  if (keyword === 'msgid') return ['msgstr', 'msgid_plural']
  if (keyword === 'msgid_plural') return ['msgstr[0]']
  const index = /\d+/.exec(keyword)?.[0]
  return ['msgid', 'msgctxt', ...(index === undefined ? [] : [`msgstr[${Number(index) + 1}]`])]
}

function splitEntries(text: string, filename: string): RawEntry[] {
  const entries: RawEntry[] = []
  let fuzzy = false
  for (const [index, untrimmed] of text.split(LINE_END).entries()) {
    const fail = (problem: string): never => {
      throw new CatalogError(problem, filename, index + 1)
    }
    const line = untrimmed.trim()
    // The flags before an obsolete entry are its own.
    if (line.startsWith('#~')) fuzzy = false
    if (/^#,(?:.*,)?\s*fuzzy\s*(?:,|$)/.test(line)) fuzzy = true
    if (line === '' || line.startsWith('#')) continue

    let entry = entries.at(-1)
    const [start = '', keyword] = KEYWORD.exec(line) ?? []
    const strings = line.slice(start.length)
    if (keyword === undefined && !(entry && line.startsWith('"'))) {
      fail(`Expected msgid, msgstr, a string or a comment, but found ${JSON.stringify(line.slice(0, 40))}.`)
    }
    if (!STRINGS.test(strings))
      fail('A string must be in straight double quotes on one line, with \\" for a quote inside it.')
    if (keyword !== undefined) {
      const expected = successorsOf(entry?.keyword ?? '')
      if (!expected.includes(keyword)) fail(`Expected ${expected.join(' or ')}, but found ${keyword}.`)
      if (!entry || (entry.keyword.startsWith('msgstr') && !keyword.startsWith('msgstr'))) {
        entry = { line: index + 1, fuzzy, lines: new Map(), keyword }
        entries.push(entry)
      }
      entry.keyword = keyword
      fuzzy = false
    }
    // Babel keeps a backslash that starts no escape it knows, where gettext-parser would drop it.
    entry?.lines.set(
      index + 1,
      start + strings.replace(/\\(.)/gs, (pair, next) => ('\\"nrt'.includes(next) ? pair : `\\${pair}`)),
    )
  }
  const last = entries.at(-1)
  if (last && !last.keyword.startsWith('msgstr'))
    throw new CatalogError('The entry has no msgstr.', filename, last.line)
  return entries
}
