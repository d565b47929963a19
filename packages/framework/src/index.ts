/// <reference types="node" preserve="true" />

export {
  type Template,
  TemplateError,
  type TemplateLocation,
  TemplateNotFound,
  TemplateSyntaxError,
} from '@ampoule/jinja'
export {
  type ConverterTypes,
  checkPasswordHash,
  type EventStreamOptions,
  type EventStreamSource,
  escape,
  eventStream,
  FileStorage,
  generatePasswordHash,
  localProxy,
  Markup,
  Request,
  Response,
  type RuleParams,
  redirect,
  type SendFileOptions,
  type SendFromDirectoryOptions,
  type ServerSentEvent,
  safeJoin,
  secureFilename,
  serve,
  unwrap,
} from '@ampoule/toolkit'
export { Ampoule, type AppSignals, type Extensions, type SessionStore } from './app/ampoule.js'
export { type AnyBlueprint, Blueprint } from './app/blueprint.js'
export type { BlueprintSetupState } from './app/blueprint-setup.js'
export { type DebugAppOptions, debugApp } from './app/debugging.js'
export { abort, afterThisRequest, currentApp, jsonify, makeResponse } from './app/helpers.js'
export type { ObservedRequest, RequestObserver } from './app/observers.js'
export type { AmpouleOptions, BlueprintOptions, RegistrationOptions } from './app/options.js'
export { MethodView, View } from './app/routes/class-views.js'
export { Route } from './app/routes/route.js'
export type { RouteHandle, RouteOptions } from './app/routes/types.js'
export { type UrlBuildErrorHandler, type UrlForOptions, urlFor } from './app/routes/url-for.js'
export type { RunOptions } from './app/run.js'
export type { CliInvokeOptions, CliResult, CliRunner } from './commands/runner.js'
export { Config, type ConfigFileOptions, type ConfigInit } from './config/config.js'
export { ConfigError } from './config/errors.js'
export type { ConfigValues } from './config/keys.js'
export type { Globals } from './context/contexts.js'
export { type FlashedMessage, flash, getFlashedMessages } from './context/flash.js'
export { g, request, session } from './context/proxies.js'
export { safeRedirect } from './context/safe-redirect.js'
export { hasAppContext, hasRequestContext } from './context/storage.js'
export { copyCurrentRequestContext } from './context/teardown.js'
export * from './exceptions.js'
export { sendFile, sendFromDirectory } from './files/send.js'
export type { ErrorClass, ErrorHandler, HandledError } from './hooks/error-handlers.js'
export type { Guard, LocalsOf } from './hooks/guards.js'
export type {
  AfterRequestHook,
  BeforeRequestHook,
  ContextProcessor,
  ShellContextProcessor,
  TeardownHook,
  UrlDefaultsHook,
  UrlValuePreprocessor,
} from './hooks/hooks.js'
export { JSONProvider } from './json/provider.js'
export { type SerializedError, serializeError } from './logging/errors.js'
export { createLogger, type LogDestination, type Logger, type LoggerOptions } from './logging/logger.js'
export { SecureCookieSessionInterface } from './sessions/cookie.js'
export { type SessionApp, SessionInterface } from './sessions/interface.js'
export { Session, type SessionData } from './sessions/session.js'
export { BadSignature, SignatureExpired, type Signer, type VerifyOptions } from './sessions/signer.js'
export { type JSONTag, TaggedJSONSerializer } from './sessions/tagged-json.js'
export { Signal } from './signals/signal.js'
export type { TemplateEnvironment } from './templating/app-environment.js'
export {
  getTemplateAttribute,
  renderTemplate,
  renderTemplateString,
  streamTemplate,
  streamTemplateString,
} from './templating/render.js'
export type { AppClient } from './testing/client.js'
export { RequestValidationError, type ValidationIssue } from './validation/error.js'
export type { RouteSchema } from './validation/schema.js'
export type { AppRequest, ResponseValue, ViewFunction, ViewResult } from './view.js'
export type { ServerWebSocket, WebSocketHandler, WebSocketOptions } from './websocket/types.js'
