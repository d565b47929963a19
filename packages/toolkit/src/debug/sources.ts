import { readFileSync, statSync } from 'node:fs'
import { SourceMap, type SourceMapping } from 'node:module'
import { isAbsolute } from 'node:path'
import { pathToFileURL } from 'node:url'
import { type Position, toPath } from './stack.js'

/** Some lines of a file, around the one that failed. */
interface Excerpt {
  /** The number of the first line. */
  start: number
  lines: string[]
}

/** Where a call was written, and the code around it if that can be found. */
export interface Origin extends Position {
  excerpt: Excerpt | undefined
}

interface SourceFile {
  text: string
  map?: { entries: SourceMap; base: URL } | undefined
}

/** Only code is shown, whatever a stack names. */
const CODE_FILE = /\.(?:[cm]?[jt]s|[jt]sx)$/
const MAP_COMMENT = '\n//# sourceMappingURL='
const MAX_FILE_SIZE = 16 * 1024 ** 2
const MAX_LINE_LENGTH = 400
const LINES_AROUND = 5

/** Finds the code behind stack frames. It reads each file once, so use a new one for each report. */
export class Sources {
  readonly #files = new Map<string, SourceFile | undefined>()

  /** Follows the file's source map, if it has one. Under tsx or `--enable-source-maps`, Node has done so already. */
  originOf({ file, line, column }: Position): Origin {
    const source = line === undefined ? undefined : this.#read(file)
    if (source === undefined || line === undefined) return { file, line, column, excerpt: undefined }
    const mapped = source.map && this.#follow(source.map, line, column ?? 1)
    return mapped ?? { file, line, column, excerpt: excerptOf(source.text, line) }
  }

  #follow(
    { entries, base }: NonNullable<SourceFile['map']>,
    line: number,
    column: number,
  ): Origin | undefined {
    const entry: Partial<SourceMapping> = entries.findEntry(line - 1, column - 1)
    const { originalSource: name, originalLine = 0, originalColumn = 0 } = entry
    if (name === undefined || entry.generatedLine !== line - 1) return undefined
    const { sources, sourcesContent, sourceRoot } = entries.payload
    const path = sourceRoot ? `${sourceRoot.replace(/\/$/, '')}/${name}` : name
    const file = URL.canParse(path, base.href) ? toPath(new URL(path, base)) : path
    const text = sourcesContent?.[sources.indexOf(name)] ?? this.#read(file)?.text
    if (text === undefined) return undefined
    return {
      file,
      line: originalLine + 1,
      column: originalColumn + 1,
      excerpt: excerptOf(text, originalLine + 1),
    }
  }

  #read(file: string): SourceFile | undefined {
    if (!this.#files.has(file)) {
      const text = isAbsolute(file) && CODE_FILE.test(file) ? readText(file) : undefined
      this.#files.set(file, text === undefined ? undefined : { text, map: mapOf(file, text) })
    }
    return this.#files.get(file)
  }
}

/** The lines of `text` around `line`, unless it has no such line. */
export function excerptOf(text: string, line: number): Excerpt | undefined {
  const all = text.replace(/^\ufeff|\r?\n$/g, '').split(/\r\n?|\n/)
  if (line < 1 || line > all.length) return undefined
  const start = Math.max(1, line - LINES_AROUND)
  const lines = all
    .slice(start - 1, line + LINES_AROUND)
    .map((code) => (code.length > MAX_LINE_LENGTH ? `${code.slice(0, MAX_LINE_LENGTH)}…` : code))
  return { start, lines }
}

function mapOf(file: string, text: string): SourceFile['map'] {
  const comment = text.lastIndexOf(MAP_COMMENT)
  if (comment === -1) return undefined
  const [reference = ''] = text.slice(comment + MAP_COMMENT.length).split(/[\r\n]/, 1)
  try {
    const isInline = reference.startsWith('data:')
    const base = new URL(isInline ? '' : reference, pathToFileURL(file))
    const json = isInline
      ? Buffer.from(reference.slice(reference.indexOf(',') + 1), 'base64').toString()
      : readText(toPath(base))
    const payload = JSON.parse(json ?? '')
    return Array.isArray(payload.sources) ? { entries: new SourceMap(payload), base } : undefined
  } catch {
    // Without a usable map, the compiled code is still worth showing.
    return undefined
  }
}

function readText(file: string): string | undefined {
  try {
    const stats = statSync(file)
    return stats.isFile() && stats.size <= MAX_FILE_SIZE ? readFileSync(file, 'utf8') : undefined
  } catch {
    return undefined
  }
}
