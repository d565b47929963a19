// Text that a client sent, in a body, a form field or a file. What cannot be decoded is the fault of the client.
import { BadRequest, UnsupportedMediaType } from '../../exceptions/index.js'
import { decodeText, TextDecodeError, UnknownCharsetError } from '../../http/text.js'

/** Decodes a body: 415 for an unknown charset, and 400 for bytes that are not valid in it. */
export function decodeBody(bytes: Uint8Array, charset: string | undefined): string {
  try {
    return decodeText(bytes, charset)
  } catch (error) {
    throw asClientError(error, 'The request body')
  }
}

/** Turns a failure to decode `subject` into the HTTP exception that answers it. Other errors pass as they are. */
export function asClientError(error: unknown, subject: string): unknown {
  if (!(error instanceof TextDecodeError)) return error
  const Refusal = error instanceof UnknownCharsetError ? UnsupportedMediaType : BadRequest
  return new Refusal(`${subject} cannot be read. ${error.message}`, { cause: error })
}
