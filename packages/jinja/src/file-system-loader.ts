import { checkOptions, type OptionNames } from '@ampoule/toolkit'
import { TemplateError, TemplateNotFound } from './errors.js'
import { lazy } from './lazy.js'
import { BaseLoader, type TemplateSource } from './loaders.js'
import type { EnvironmentView } from './runtime/passing.js'

const loadFs = lazy(() => process.getBuiltinModule('node:fs'))
const loadPath = lazy(() => process.getBuiltinModule('node:path'))
const loadUrl = lazy(() => process.getBuiltinModule('node:url'))

/** The options of a `FileSystemLoader`. */
export interface FileSystemLoaderOptions {
  /** The encoding of files that have no byte order mark. By default UTF-8. */
  encoding?: string | undefined
}

const OPTION_NAMES: OptionNames<FileSystemLoaderOptions> = { encoding: true }

/** The codes that mean no file has this name, as opposed to a file that can't be read. */
const NO_SUCH_FILE = ['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG']

/** Parts of a name that on Windows lead to another folder, a drive or a device. */
const UNSAFE_ON_WINDOWS =
  /[\\:]|^\.\.[. ]*$|^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³]) *(?:\.|$)/i

/** Loads templates from the first of some folders that has them. No name reaches outside the folders. */
export class FileSystemLoader extends BaseLoader {
  /** The folders, in the order that they are searched. */
  readonly searchpath: string[]
  readonly #encoding: string

  constructor(searchpath: string | URL | readonly (string | URL)[], options: FileSystemLoaderOptions = {}) {
    super()
    checkOptions('FileSystemLoader', options, OPTION_NAMES)
    this.searchpath = [searchpath].flat().map(folderPath)
    this.#encoding = new TextDecoder(options.encoding).encoding
  }

  getSource(_environment: EnvironmentView, name: string): TemplateSource {
    const segments = name.split('/')
    for (const folder of segments.every(isSafeSegment) ? this.searchpath : []) {
      const filename = loadPath().resolve(folder, ...segments)
      const bytes = unlessMissing(() => loadFs().readFileSync(filename))
      if (bytes) return { source: decode(bytes, this.#encoding, filename), filename }
    }
    throw new TemplateNotFound(name, this.searchpath)
  }

  override listTemplates(): string[] {
    return [...new Set(this.searchpath.flatMap((folder) => filesIn(folder, [])))].sort()
  }
}

function folderPath(folder: string | URL): string {
  if (folder instanceof URL) return loadUrl().fileURLToPath(folder)
  if (typeof folder !== 'string')
    throw new TypeError("FileSystemLoader takes a folder's path or URL, or a list of them.")
  return folder.startsWith('file://') ? loadUrl().fileURLToPath(folder) : folder
}

function isSafeSegment(segment: string): boolean {
  if (segment === '..' || segment.includes('\0')) return false
  return process.platform !== 'win32' || !UNSAFE_ON_WINDOWS.test(segment)
}

function unlessMissing<T>(read: () => T): T | undefined {
  try {
    return read()
  } catch (error) {
    if (NO_SUCH_FILE.includes((error as NodeJS.ErrnoException).code ?? '')) return undefined
    throw error
  }
}

/** The names of the files under `folder`. Links are followed, except into one of the `enclosing` folders. */
function filesIn(folder: string, enclosing: readonly string[]): string[] {
  const fs = loadFs()
  const real = unlessMissing(() => fs.realpathSync(folder))
  if (real === undefined || enclosing.includes(real)) return []
  return fs.readdirSync(real).flatMap((entry) => {
    const path = loadPath().join(real, entry)
    const stats = unlessMissing(() => fs.statSync(path))
    if (stats?.isDirectory()) return filesIn(path, [...enclosing, real]).map((name) => `${entry}/${name}`)
    return stats?.isFile() ? entry : []
  })
}

function decode(bytes: Uint8Array, fallback: string, filename: string): string {
  const encoding = markedEncoding(bytes) ?? fallback
  try {
    if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding === 'utf-32le')
    const decoder = new TextDecoder(encoding, { fatal: true })
    // Without `stream`, some versions of Node read Windows-1252 as Latin-1, and lose such signs as the euro.
    return decoder.decode(bytes, { stream: true }) + decoder.decode()
  } catch (cause) {
    const lines = encoding === 'utf-8' ? new TextDecoder().decode(bytes).split('\n') : []
    const line = lines.findIndex((text) => text.includes('\ufffd')) + 1
    throw new TemplateError(
      `The template ${filename} can't be read as ${encoding.toUpperCase()}${line > 0 ? `, from line ${line}` : ''}. It may be in another encoding, such as Windows-1252: save it as UTF-8`,
      { cause },
    )
  }
}

/** Decodes what follows the byte order mark. `TextDecoder` has no UTF-32. */
function decodeUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  let text = ''
  for (let at = 4; at < bytes.length; at += 4)
    text += String.fromCodePoint(view.getUint32(at, isLittleEndian))
  return text
}

/** The encoding that a byte order mark announces. */
function markedEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8'
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? 'utf-32le' : 'utf-16le'
  if (a === 0xfe && b === 0xff) return 'utf-16be'
  return a === 0 && b === 0 && c === 0xfe && d === 0xff ? 'utf-32be' : undefined
}
