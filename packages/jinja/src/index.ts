/// <reference types="node" preserve="true" />

export { escape, Markup } from '@ampoule/toolkit'
export { type SelectAutoescapeOptions, selectAutoescape } from './autoescape.js'
export { Environment, type ExtractTranslationsOptions, type ListTemplatesOptions } from './environment.js'
export {
  TemplateError,
  type TemplateFrame,
  type TemplateLocation,
  TemplateNotFound,
  TemplateSyntaxError,
} from './errors.js'
export { FileSystemLoader, type FileSystemLoaderOptions } from './file-system-loader.js'
export {
  BaseLoader,
  ChoiceLoader,
  DictLoader,
  FunctionLoader,
  type LoaderResult,
  PrefixLoader,
  type PrefixLoaderOptions,
  type TemplateSource,
} from './loaders.js'
export { ModuleLoader } from './precompiled.js'
export {
  type Context,
  type EnvironmentView,
  type EvalContext,
  passContext,
  passEnvironment,
  passEvalContext,
} from './runtime/passing.js'
export { adaptClass, type ClassAdapter } from './runtime/properties.js'
export type { EnvironmentOptions } from './settings.js'
export type { Template } from './template.js'
export type { ExtractedMessage, GettextCallables } from './translation.js'
