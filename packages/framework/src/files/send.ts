import { isAbsolute, resolve } from 'node:path'
import {
  checkOptions,
  type FileCache,
  type FileSource,
  type OptionNames,
  type Response,
  type SendFileOptions,
  type SendFromDirectoryOptions,
  sendFile as sendFileTo,
  sendFromDirectory as sendFromDirectoryTo,
} from '@ampoule/toolkit'
import type { ContextApp } from '../context/contexts.js'
import { requireRequestContext } from '../context/storage.js'

/** What sending files needs of the current app. */
export interface FileApp {
  readonly rootPath: string
  readonly fileCache: FileCache
  getSendFileMaxAge(filename: string | undefined): number | undefined
}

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

/**
 * A response that sends a file, bytes or a stream. A relative path starts at the app's root. The path is trusted, and
 * must exist: for a client's, use `sendFromDirectory`.
 */
export function sendFile(source: FileSource, options: SendFileOptions = {}): Response {
  const { app, request } = requireRequestContext<FileApp>()
  checkOptions('sendFile', options, OPTION_NAMES)
  const file = typeof source === 'string' ? fromRoot(app, source) : source
  return sendFileTo(file, request, withAppDefaults(app, options))
}

/** A response that sends the file at an untrusted `path` in `folder`. Anything else throws `NotFound`. */
export function sendFromDirectory(
  folder: string | URL,
  path: string,
  options: SendFromDirectoryOptions = {},
): Response {
  const { app, request } = requireRequestContext<FileApp>()
  checkOptions('sendFromDirectory', options, OPTION_NAMES)
  const root = typeof folder === 'string' ? fromRoot(app, folder) : folder
  return sendFromDirectoryTo(root, path, request, withAppDefaults(app, options))
}

function fromRoot(app: FileApp, path: string): string {
  return isAbsolute(path) || path.startsWith('file://') ? path : resolve(app.rootPath, path)
}

function withAppDefaults(
  app: ContextApp & FileApp,
  options: SendFromDirectoryOptions,
): SendFromDirectoryOptions {
  // Written out, since a spread followed by more keys is slow on Node 20 and this runs for every static file.
  return {
    mimetype: options.mimetype,
    asAttachment: options.asAttachment,
    downloadName: options.downloadName,
    conditional: options.conditional,
    etag: options.etag,
    lastModified: options.lastModified,
    followSymlinks: options.followSymlinks,
    maxAge: options.maxAge === undefined ? (path) => app.getSendFileMaxAge(path) : options.maxAge,
    useXSendfile: options.useXSendfile ?? app.config.USE_X_SENDFILE,
    responseClass: options.responseClass ?? app.responseClass,
    fileCache: options.fileCache ?? app.fileCache,
  } satisfies Record<keyof SendFromDirectoryOptions, unknown> & SendFromDirectoryOptions
}
