import type { Body, Chunk } from '../gateway/protocol.js'
import type { Authorization } from '../http/authorization.js'
import type { HeadersInit } from '../http/headers.js'
import type { OptionNames } from '../options.js'
import type { FileStorage } from '../wrappers/body/file-storage.js'

type FieldValue = string | number | boolean

/** Query or form fields: as pairs, or by name, where an array repeats the field and `undefined` leaves it out. */
export type Fields<Value = FieldValue> =
  Iterable<readonly [string, Value]> | Readonly<Record<string, Value | readonly Value[] | undefined>>

/** A file to upload. Its name defaults to that of its field, and its type is guessed from its name. */
export type Upload =
  Blob | FileStorage | Chunk | { data: Chunk; filename?: string; mimetype?: string; contentType?: string }

/** Describes a request. It has at most one of `body`, `json`, and `form` with `files`. */
export interface RequestInput {
  /** Default `GET`. */
  method?: string
  /** Added to the query that the URL has. */
  query?: Fields | string
  headers?: HeadersInit
  /** Sent as it is, or as `fetch` would send it. An iterable is sent in chunks, with no length. */
  body?: Body | Blob | FormData | URLSearchParams
  json?: unknown
  /** Writes `json` as text. By default the toolkit's `dumpJson`, or an app's `json.dumps`. */
  dumpJson?: (value: unknown) => string
  /** Sent URL-encoded, or as multipart if there are files or the content type says so. */
  form?: Fields<FieldValue | Blob | FileStorage> | string
  files?: Fields<Upload>
  /** Replaces the `Content-Type` that the body implies. */
  contentType?: string
  /** A user name and password, for Basic authorization, or credentials of any scheme. */
  auth?: Authorization | readonly [username: string, password: string]
  /** The scheme, host and mount point that a path is taken to be under. Default `http://localhost`. */
  baseUrl?: string
  /** Goes before the host of the base URL. */
  subdomain?: string
  /** Replaces the scheme of the base URL. */
  urlScheme?: string
  /** Default `127.0.0.1`. A live server sees the real one. */
  remoteAddr?: string
}

/** The names of `RequestInput`, for `checkOptions`. */
export const REQUEST_OPTIONS: OptionNames<RequestInput> = {
  method: true,
  query: true,
  headers: true,
  body: true,
  json: true,
  dumpJson: true,
  form: true,
  files: true,
  contentType: true,
  auth: true,
  baseUrl: true,
  subdomain: true,
  urlScheme: true,
  remoteAddr: true,
}
