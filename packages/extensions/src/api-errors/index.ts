export {
  ApiError,
  type ApiErrorFields,
  ApiException,
  type ApiExceptionOptions,
  apiExceptionHandler,
} from './api-exception.js'
export { JsonExceptionHandler } from './json-exception-handler.js'
export { ProblemDetails } from './problem-details.js'
