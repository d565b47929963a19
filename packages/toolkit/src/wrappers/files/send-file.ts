import { statSync } from 'node:fs'
import { NotFound } from '../../exceptions/index.js'
import { describe, isIterable } from '../../gateway/chunks.js'
import type { Chunk, Environ } from '../../gateway/protocol.js'
import { checkOptions, type OptionNames } from '../../options.js'
import type { Response } from '../response/response.js'
import { absolutePath, type DiskFile, openFile } from './disk-file.js'
import type { FileCache } from './file-cache.js'
import { respondWithContent, respondWithFile, type SendFileOptions } from './file-response.js'
import { safeJoin } from './safe-join.js'

/** What `sendFile` sends: a path or file URL, bytes, or a stream of chunks. */
export type FileSource = string | URL | Uint8Array | ArrayBuffer | AsyncIterable<Chunk> | Iterable<Chunk>

/** How a file is found in a folder, and sent. */
export interface SendFromDirectoryOptions extends SendFileOptions {
  /** Also follow symbolic links that lead out of the folder. */
  followSymlinks?: boolean | undefined
}

/** `sendFile` trusts its path, and so follows every link whatever `followSymlinks` says. */
const OPTION_NAMES: OptionNames<SendFromDirectoryOptions> = {
  mimetype: true,
  asAttachment: true,
  downloadName: true,
  conditional: true,
  etag: true,
  lastModified: true,
  maxAge: true,
  useXSendfile: true,
  responseClass: true,
  fileCache: true,
  followSymlinks: true,
}

/** Failures that a client can bring about by the path it asks for. Any other is the server's own trouble. */
const NO_SUCH_FILE = new Set([
  'ENOENT',
  'ENOTDIR',
  'EISDIR',
  'ENAMETOOLONG',
  'ELOOP',
  'EACCES',
  'EPERM',
  'EINVAL',
  'EILSEQ',
  'ENXIO',
])

/** A response that sends a file. The path is trusted, and must exist: for a client's, use `sendFromDirectory`. */
export function sendFile(
  source: FileSource,
  request: Environ | { environ: Environ },
  options: SendFileOptions = {},
): Response {
  const environ = environOf(request)
  checkOptions('sendFile', options, OPTION_NAMES)
  if (typeof source === 'string' || source instanceof URL) {
    const path = absolutePath(source)
    const file = lookUp(path, undefined, options.fileCache, true)
    if (file === undefined) throw new Error(`${path} can't be sent: it is a folder, or not a regular file.`)
    return respondWithFile(file, environ, options)
  }
  const content = source instanceof ArrayBuffer ? new Uint8Array(source) : source
  if (content instanceof Uint8Array || isIterable(content))
    return respondWithContent(content, environ, options)
  throw new TypeError(`sendFile takes a path, bytes or a stream, not ${describe(source)}.`)
}

/** A response that sends the file at an untrusted, decoded `path` in `folder`. Anything else throws `NotFound`. */
export function sendFromDirectory(
  folder: string | URL,
  path: string,
  request: Environ | { environ: Environ },
  options: SendFromDirectoryOptions = {},
): Response {
  const environ = environOf(request)
  checkOptions('sendFromDirectory', options, OPTION_NAMES)
  const root = absolutePath(folder)
  const joined = safeJoin(root, path)
  const file = joined && findFile(joined, options.followSymlinks ? undefined : root, options.fileCache)
  if (!file) throw new NotFound()
  return respondWithFile(file, environ, options)
}

/** Opens the file at `path`, if there is a readable one and symbolic links don't lead it out of `folder`. */
export function findFile(
  path: string,
  folder: string | undefined,
  cache: FileCache | undefined,
): DiskFile | undefined {
  try {
    return lookUp(path, folder, cache, false)
  } catch (error) {
    if (NO_SUCH_FILE.has((error as NodeJS.ErrnoException).code ?? '')) return undefined
    throw error
  }
}

function lookUp(
  path: string,
  folder: string | undefined,
  cache: FileCache | undefined,
  throwIfNoEntry: boolean,
): DiskFile | undefined {
  const stats = statSync(path, { throwIfNoEntry })
  if (!stats?.isFile()) return undefined
  return cache ? cache.open(path, folder, stats) : openFile(path, folder)
}

function environOf(request: Environ | { environ: Environ } | undefined): Environ {
  const environ = request && 'environ' in request ? request.environ : request
  if (typeof environ?.method === 'string') return environ
  throw new TypeError(
    "The toolkit's sendFile and sendFromDirectory take the request, or its environ, before their options.",
  )
}
