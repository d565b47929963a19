/// <reference types="node" preserve="true" />
export { Config, type ConfigFileOptions, type ConfigInit } from './config/config.js'
export { ConfigError } from './config/errors.js'
export type { ConfigValues } from './config/keys.js'
export { type SerializedError, serializeError } from './logging/errors.js'
export { createLogger, type LogDestination, type Logger, type LoggerOptions } from './logging/logger.js'
export { SecureCookieSessionInterface } from './sessions/cookie.js'
export { SessionInterface, type SessionStore } from './sessions/interface.js'
export { Session, type SessionData } from './sessions/session.js'
