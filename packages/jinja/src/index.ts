export { TemplateEnvironment } from './environment.js'
export { TemplateError, type TemplateLocation, TemplateNotFound, TemplateSyntaxError } from './errors.js'
export { builtins, unboxedKeywords } from './runtime/calls.js'
export { toList } from './runtime/collections.js'
export {
  type Context,
  type EnvironmentView,
  type EvalContext,
  passContext,
  passEnvironment,
  passEvalContext,
} from './runtime/passing.js'
export { toText } from './runtime/printing.js'
export { adaptClass, type ClassAdapter } from './runtime/properties.js'
export { type Dict, expectText, isAbsent, isText, isTruthy, refusePromise } from './runtime/values.js'
export type { Template } from './template.js'
