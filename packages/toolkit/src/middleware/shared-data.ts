import { basename } from 'node:path'
import type { Application, WsgiApp } from '../gateway/protocol.js'
import { decodePath } from '../http/url-encoding.js'
import { checkOptions, type OptionNames } from '../options.js'
import { absolutePath, type DiskFile } from '../wrappers/files/disk-file.js'
import { FileCache } from '../wrappers/files/file-cache.js'
import { respondWithFile } from '../wrappers/files/file-response.js'
import { safeJoin } from '../wrappers/files/safe-join.js'
import { findFile } from '../wrappers/files/send-file.js'
import { wrap } from './wrap.js'

/** URL paths, and the folder or single file that each one serves. As pairs, a path may have several folders. */
export type SharedDataExports =
  Readonly<Record<string, string | URL>> | Iterable<readonly [string, string | URL]>

/** How `sharedData` serves files. */
export interface SharedDataOptions {
  /** Shell patterns, such as `*.map` or `.*`, for the names of files and folders that are not served. */
  disallow?: string | readonly string[] | undefined
  /** Let browsers keep files for `cacheTimeout`. With `false`, they must check a file at each use. */
  cache?: boolean | undefined
  /** In seconds: 12 hours by default. */
  cacheTimeout?: number | undefined
  /** The type of a file with an unknown extension: `application/octet-stream` by default. */
  fallbackMimetype?: string | undefined
  /** Also follow symbolic links that lead out of a folder. */
  followSymlinks?: boolean | undefined
  /** Where small files are kept between requests: by default, a cache of this middleware's own. */
  fileCache?: FileCache | undefined
}

const OPTION_NAMES: OptionNames<SharedDataOptions> = {
  disallow: true,
  cache: true,
  cacheTimeout: true,
  fallbackMimetype: true,
  followSymlinks: true,
  fileCache: true,
}
/** No file system has longer names, and the bound keeps the time that patterns take small. */
const MAX_NAME_LENGTH = 255

/** Answers GET and HEAD requests for the files in `exports`. All others, misses included, go to `application`. */
export function sharedData(
  application: Application,
  exports: SharedDataExports,
  options: SharedDataOptions = {},
): WsgiApp {
  checkOptions('sharedData', options, OPTION_NAMES, { aliases: { maxAge: 'cacheTimeout' } })
  const { cache = true, cacheTimeout = 12 * 60 * 60, fileCache = new FileCache() } = options
  if (!Number.isFinite(cacheTimeout) || cacheTimeout < 0) {
    throw new TypeError(`cacheTimeout must be a number of seconds from 0 up, not ${cacheTimeout}.`)
  }
  const maxAge = cache ? cacheTimeout : undefined
  const mounts = mountsOf(exports)
  const isAllowed = allowing([options.disallow ?? []].flat())

  function find(path: string): DiskFile | undefined {
    for (const { prefix, target } of mounts) {
      if (!path.startsWith(prefix)) continue
      let file: DiskFile | undefined
      if (path.length === prefix.length || (prefix === '' && path === '/')) {
        if (isAllowed(basename(target))) file = findFile(target, undefined, fileCache)
      } else if (path[prefix.length] === '/') {
        const name = path.slice(prefix.length + 1)
        const joined = isAllowed(name) ? safeJoin(target, name) : undefined
        if (joined) file = findFile(joined, options.followSymlinks ? undefined : target, fileCache)
      }
      if (file) return file
    }
    return undefined
  }

  return wrap(application, (next) => (environ, startResponse) => {
    const path =
      environ.method === 'GET' || environ.method === 'HEAD' ? decodeFilePath(environ.pathInfo) : undefined
    const file = path === undefined ? undefined : find(path)
    if (file === undefined) return next(environ, startResponse)
    const mimetype = file.labels.contentType === undefined ? options.fallbackMimetype : undefined
    return respondWithFile(file, environ, { mimetype, maxAge }).wsgiApp(environ, startResponse)
  })
}

function mountsOf(exports: SharedDataExports): { prefix: string; target: string }[] {
  const pairs = Symbol.iterator in exports ? [...exports] : Object.entries(exports)
  return pairs.map(([prefix, target]) => {
    if (prefix !== '' && !prefix.startsWith('/')) {
      throw new TypeError(`A URL path given to sharedData must start with a slash: "/${prefix}".`)
    }
    return { prefix: prefix.replace(/\/$/, ''), target: absolutePath(target) }
  })
}

/** An encoded slash is part of a name, and no file has one. */
function decodeFilePath(path: string): string | undefined {
  return /%2f/i.test(path) ? undefined : decodePath(path)
}

/** Case is ignored, as some file systems ignore it. */
function allowing(patterns: string[]): (path: string) => boolean {
  if (patterns.length === 0) return () => true
  const refused = new RegExp(`^(?:${patterns.map(patternSource).join('|')})$`, 'is')
  return (path) => path.split('/').every((name) => name.length <= MAX_NAME_LENGTH && !refused.test(name))
}

function patternSource(pattern: string): string {
  if (pattern.includes('/')) {
    throw new TypeError(
      `A disallow pattern is matched against single names, so "${pattern}" can't have a slash.`,
    )
  }
  return pattern.replace(/\[!?[^\]\\]+\]|\*+|\W/g, (token) => {
    if (token.startsWith('*')) return '.*'
    if (token === '?') return '.'
    return token.length > 1 ? token.replace(/^\[\^/, '[\\^').replace(/^\[!/, '[^') : `\\${token}`
  })
}
