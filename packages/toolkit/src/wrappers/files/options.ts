import type { Response } from '../response/response.js'
import type { FileCache } from './file-cache.js'

/** How a file is sent. */
export interface SendFileOptions {
  /** By default, it follows from the extension of `downloadName` or of the path. */
  mimetype?: string | undefined
  /** Ask the browser to save the file rather than show it. */
  asAttachment?: boolean | undefined
  /** The name under which it is saved: by default, the file's own. */
  downloadName?: string | undefined
  /** Answer conditions and ranges with 304, 412, 206 and 416. On by default. */
  conditional?: boolean | undefined
  /** A tag of your own, or `false` for none. By default a path gets one, and bytes and streams don't. */
  etag?: boolean | string | undefined
  /** A date, or seconds since 1970. By default, a path's modification time. */
  lastModified?: Date | number | undefined
  /** Seconds for which caches may keep it, or a function of the path. Unset, they must check it at each use. */
  maxAge?: number | null | undefined | ((path: string | undefined) => number | null | undefined)
  /** Send a path in an `X-Sendfile` header, and leave the content to the front server. */
  useXSendfile?: boolean | undefined
  /** The class of the response. */
  responseClass?: typeof Response | undefined
  /** Where small files are kept between requests. */
  fileCache?: FileCache | undefined
}

/** How a file is found in a folder, and sent. */
export interface SendFromDirectoryOptions extends SendFileOptions {
  /** Also follow symbolic links that lead out of the folder. */
  followSymlinks?: boolean | undefined
}
