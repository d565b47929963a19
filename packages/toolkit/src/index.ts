/// <reference types="node" preserve="true" />

export { type ForeignFetchHandler, fromFetchHandler } from './adapters/from-fetch-handler.js'
export { type ForeignNodeListener, fromNodeListener } from './adapters/from-node-listener.js'
export type { ConsoleScope } from './debug/console.js'
export { type DebuggedOptions, debugged } from './debug/debugged.js'
export * from './exceptions/index.js'
export { isApplication, toWsgiApp } from './gateway/application.js'
export {
  type ClosableBody,
  closeBody,
  type MapBodyOptions,
  mapBody,
  type WithCloseOptions,
  wholeChunk,
  withClose,
} from './gateway/body.js'
export { andThen, attempt, ensure, isThenable, type MaybePromise } from './gateway/maybe-promise.js'
export type * from './gateway/protocol.js'
export {
  Accept,
  CharsetAccept,
  EncodingAccept,
  LanguageAccept,
  MimeAccept,
} from './http/accept.js'
export { Authorization, type AuthParameters, WWWAuthenticate } from './http/authorization.js'
export { CacheControl } from './http/cache-control.js'
export { ContentSecurityPolicy } from './http/content-security-policy.js'
export { type CookieOptions, dumpCookie, parseCookies } from './http/cookies.js'
export { httpDate, parseDate } from './http/dates.js'
export { ETags, generateEtag, quoteEtag, unquoteEtag } from './http/etags.js'
export type { HeaderSet } from './http/header-set.js'
export { Headers, type HeadersInit, type HeaderValue } from './http/headers.js'
export { isTrustedHost } from './http/host.js'
export { type DumpJsonOptions, dumpJson } from './http/json.js'
export { escape, escapeText, Markup } from './http/markup.js'
export {
  dumpHeader,
  dumpOptionsHeader,
  type HeaderParameters,
  parseDictHeader,
  parseListHeader,
  parseOptionsHeader,
  quoteHeaderValue,
  unquote as unquoteHeaderValue,
} from './http/options-header.js'
export { type ByteRange, ContentRange, Range } from './http/range.js'
export type { ServerSentEvent } from './http/server-sent-event.js'
export { decodeText } from './http/text.js'
export { iriToUri } from './http/url.js'
export { type LocalProxyOptions, localProxy, unwrap } from './local-proxy.js'
export { type CompressOptions, compress } from './middleware/compress.js'
export { type CorsOptions, cors } from './middleware/cors.js'
export { type CsrfProtectOptions, csrfProtect } from './middleware/csrf-protect.js'
export { type Dispatcher, type DispatcherOptions, dispatcher } from './middleware/dispatcher.js'
export { type HttpProxyOptions, httpProxy } from './middleware/http-proxy.js'
export { LintError, lint } from './middleware/lint.js'
export { type MiddlewareHandler, middleware, type Next } from './middleware/middleware.js'
export { type OriginRule, originTest } from './middleware/origins.js'
export { type ProfilerOptions, profiler } from './middleware/profiler.js'
export { type ProxyFixOptions, proxyFix } from './middleware/proxy-fix.js'
export type { HttpProxyTarget } from './middleware/proxy-target.js'
export { type SharedDataExports, type SharedDataOptions, sharedData } from './middleware/shared-data.js'
export { type CheckOptionsSettings, checkOptions, type OptionNames, warnOnce } from './options.js'
export { BuildError, type BuildOptions, type BuildValues } from './routing/builder.js'
export type { ConverterArgument, RuleLiteral, RulePart, RuleVariable } from './routing/compiler.js'
export {
  AnyConverter,
  BaseConverter,
  FloatConverter,
  IntegerConverter,
  NumberConverter,
  PathConverter,
  StringConverter,
  UuidConverter,
  ValidationError,
} from './routing/converters.js'
export {
  type BindOptions,
  type BindToEnvironOptions,
  type ConverterClass,
  type DispatchOptions,
  EndpointPrefix,
  MapAdapter,
  type MatchOptions,
  type RedirectTarget,
  Rule,
  type RuleFactory,
  type RuleMatch,
  type RuleOptions,
  Subdomain,
  Submount,
  UrlMap,
  type UrlMapOptions,
  WebsocketMismatch,
} from './routing/map.js'
export type { ConverterTypes, EndpointMatch, RuleParams } from './routing/params.js'
export { RequestRedirect } from './routing/redirects.js'
export { checkPasswordHash, generatePasswordHash, type PasswordHashOptions } from './security/passwords.js'
export type { RunningServer } from './serving/app-server.js'
export type { ErrorListener } from './serving/exchange.js'
export { type FetchFunction, type FetchHandler, toFetchHandler } from './serving/fetch-handler.js'
export { type NodeListener, toNodeListener } from './serving/node-listener.js'
export { type ServeOptions, serve } from './serving/serve.js'
export type { ListenerOptions } from './serving/server-state.js'
export { Client, type ClientOptions, type ClientRequestOptions } from './testing/client.js'
export type { ClientResponse, ClientStream } from './testing/client-response.js'
export type { ClientCookie } from './testing/cookie-jar.js'
export { closeEnviron, createEnviron } from './testing/environ.js'
export type { RequestInput } from './testing/request-options.js'
export type { HandlerResult } from './wrappers/application.js'
export { rawBody } from './wrappers/body/cache.js'
export { FileStorage } from './wrappers/body/file-storage.js'
export type { JsonOptions } from './wrappers/body/json.js'
export { type EventStreamOptions, type EventStreamSource, eventStream } from './wrappers/event-stream.js'
export { FileCache } from './wrappers/files/file-cache.js'
export type { SendFileOptions } from './wrappers/files/file-response.js'
export { safeJoin } from './wrappers/files/safe-join.js'
export { secureFilename } from './wrappers/files/secure-filename.js'
export {
  type FileSource,
  type SendFromDirectoryOptions,
  sendFile,
  sendFromDirectory,
} from './wrappers/files/send-file.js'
export { MultiDict, type MultiDictInit } from './wrappers/multi-dict.js'
export { Request } from './wrappers/request.js'
export type { RequestOptions } from './wrappers/request-options.js'
export { isResourceModified, type ResourceModifiedOptions } from './wrappers/response/conditional.js'
export { type FetchResponse, isFetchResponse } from './wrappers/response/foreign.js'
export { redirect } from './wrappers/response/redirect.js'
export { Response, type ResponseBody, type ResponseOptions } from './wrappers/response/response.js'
