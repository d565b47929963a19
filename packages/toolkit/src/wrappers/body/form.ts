import { BadRequestKeyError } from '../../exceptions/index.js'
import type { Environ } from '../../gateway/protocol.js'
import { parseOptionsHeader } from '../../http/options-header.js'
import { MultiDict } from '../multi-dict.js'
import type { RequestOptions } from '../request-options.js'
import { BodyCache, type Form } from './cache.js'
import { asClientError } from './decoding.js'
import type { FileStorage } from './file-storage.js'
import { checkContentLength, checkFormParts, checkMemoryLength } from './limits.js'
import { readMultipart } from './multipart.js'
import { parseUrlencodedBody } from './urlencoded.js'

/** The type of a form without files. */
export const URLENCODED = 'application/x-www-form-urlencoded'
const MULTIPART = 'multipart/form-data'

/** The files of a urlencoded form, in which a browser sends only a file's name, as a plain field. */
class NoFiles extends MultiDict<FileStorage> {
  readonly #fields: MultiDict

  constructor(fields: MultiDict) {
    super()
    this.#fields = fields
  }

  override require(key: string): FileStorage {
    if (this.has(key) || !this.#fields.has(key)) return super.require(key)
    const error = new BadRequestKeyError(key)
    error.message += ` It came as text, not as a file: give the form enctype="${MULTIPART}".`
    error.description = error.message
    throw error
  }
}

/** The form of this exchange, if it has been read. */
export function loadedForm(environ: Environ): Form | undefined {
  return BodyCache.find(environ)?.loadedForm
}

/** Reads the form of this exchange, once. A body of another type is left unread, and gives an empty form. */
export async function readForm(environ: Environ, options: RequestOptions): Promise<Form> {
  const cache = BodyCache.of(environ)
  const { value, options: parameters } = parseOptionsHeader(environ.headers['content-type'])
  const mimetype = value.toLowerCase()
  if (mimetype !== URLENCODED && mimetype !== MULTIPART) {
    cache.loadedForm ??= {
      fields: new MultiDict(),
      files: new MultiDict(),
      parts: 0,
      contentLength: 0,
      memoryLength: 0,
    }
    return cache.loadedForm
  }

  cache.form ??=
    mimetype === MULTIPART
      ? readMultipart(environ, parameters, options)
      : cache
          .readDecompressed(environ.headers, options)
          .then((bytes) => parseFields(bytes, parameters.charset, options))
  const form = await cache.form.catch((error: unknown) => {
    // A reader with higher limits may yet succeed.
    if (cache.isReplayable) cache.form = undefined
    throw error
  })

  // Whoever read the form first may have had higher limits.
  checkContentLength(Math.max(cache.length, form.contentLength), options)
  checkMemoryLength(form.memoryLength, options)
  checkFormParts(form.parts, options)
  // Set here and not on parsing, since a middleware that knows no root may have read the form first.
  if (form.files.size > 0 && options.rootPath !== undefined)
    for (const file of form.files.values()) file.saveUnder(options.rootPath)
  cache.loadedForm = form
  return form
}

function parseFields(bytes: Buffer, charset: string | undefined, options: RequestOptions): Form {
  try {
    const fields = parseUrlencodedBody(bytes, charset, options)
    return {
      fields,
      files: new NoFiles(fields),
      parts: [...fields.values()].length,
      contentLength: bytes.length,
      memoryLength: bytes.length,
    }
  } catch (error) {
    throw asClientError(error, 'The form')
  }
}
