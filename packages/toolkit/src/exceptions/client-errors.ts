import { HTTPException, type HTTPExceptionOptions } from './http-exception.js'

/** 400: the request is malformed. */
export class BadRequest extends HTTPException {
  static override code = 400
  static override description = 'The server could not make sense of this request.'
}

/** 400: a key that `require` asked for is missing. Its stack trace shows where. */
export class BadRequestKeyError extends BadRequest {
  static override captureStack = true
  readonly key: string

  constructor(key: string | HTTPExceptionOptions = '', options?: HTTPExceptionOptions) {
    const lacking = key === '' ? undefined : `The request lacks the required field ${JSON.stringify(key)}.`
    super(typeof key === 'object' ? key : (options?.description ?? lacking), options)
    this.key = typeof key === 'object' ? '' : key
  }
}

/** 400: the client left while its body was being read. */
export class ClientDisconnected extends BadRequest {
  static override description = 'The client left before the whole request had arrived.'
}

/** 400: the request failed a security check, such as that of trusted hosts. */
export class SecurityError extends BadRequest {
  static override description = 'The server does not trust this request.'
}

/** 400: the `Host` header is not a host. */
export class BadHost extends BadRequest {
  static override description = 'The request does not name a valid host.'
}

/** 403: the client is known, and may not do this. */
export class Forbidden extends HTTPException {
  static override code = 403
  static override description = 'You are not allowed to do this.'
}

/** 404: there is no such resource. */
export class NotFound extends HTTPException {
  static override code = 404
  static override description = 'There is nothing at this address.'
}

/** 406: nothing matches the `Accept` headers. */
export class NotAcceptable extends HTTPException {
  static override code = 406
  static override description = 'This resource is not available in any form that the request accepts.'
}

/** 408: the client sent its request too slowly. */
export class RequestTimeout extends HTTPException {
  static override code = 408
  static override description = 'The request took too long to arrive.'
}

/** 409: the request clashes with the resource's state. */
export class Conflict extends HTTPException {
  static override code = 409
  static override description = 'The request conflicts with the current state of the resource.'
}

/** 410: the resource is gone and will not be back. */
export class Gone extends HTTPException {
  static override code = 410
  static override description = 'What was at this address has been removed for good.'
}

/** 411: the request must state its length. */
export class LengthRequired extends HTTPException {
  static override code = 411
  static override description = 'This request needs a Content-Length header.'
}

/** 412: an `If-` header does not hold. */
export class PreconditionFailed extends HTTPException {
  static override code = 412
  static override description = 'A condition in the request does not hold.'
}

/** 413: the body is past a limit. */
export class RequestEntityTooLarge extends HTTPException {
  static override code = 413
  static override description = 'The request body is larger than the server allows.'
}

/** 414: the URL is too long. */
export class RequestURITooLarge extends HTTPException {
  static override code = 414
  static override description = 'The address is longer than the server allows.'
}

/** 415: the body's type or coding is not supported. */
export class UnsupportedMediaType extends HTTPException {
  static override code = 415
  static override description = 'The server does not take a body of this type here.'
}

/** 417: the `Expect` header cannot be met. */
export class ExpectationFailed extends HTTPException {
  static override code = 417
  static override description = 'The server cannot do what the Expect header asks.'
}

/** 418: the server is a teapot. */
export class ImATeapot extends HTTPException {
  static override code = 418
  static override description = 'This server only makes tea.'
}

/** 421: the request reached the wrong server. */
export class MisdirectedRequest extends HTTPException {
  static override code = 421
  static override description = 'This server does not answer for that host.'
}

/** 422: the body parses, but is not valid. */
export class UnprocessableEntity extends HTTPException {
  static override code = 422
  static override description = 'The request is well formed, but its content is not valid.'
}

/** 423: the resource is locked. */
export class Locked extends HTTPException {
  static override code = 423
  static override description = 'This resource is locked.'
}

/** 424: an earlier action failed. */
export class FailedDependency extends HTTPException {
  static override code = 424
  static override description = 'An action that this request depends on has failed.'
}

/** 428: the request must be conditional. */
export class PreconditionRequired extends HTTPException {
  static override code = 428
  static override description = 'This request must be conditional: send If-Match or If-Unmodified-Since.'
}

/** 431: the headers are too large. */
export class RequestHeaderFieldsTooLarge extends HTTPException {
  static override code = 431
  static override description = 'The request headers are larger than the server allows.'
}

/** 451: the law forbids serving this. */
export class UnavailableForLegalReasons extends HTTPException {
  static override code = 451
  static override description = 'This resource is withheld for legal reasons.'
}
