/// <reference types="node" preserve="true" />
export { Config, type ConfigFileOptions, type ConfigInit } from './config/config.js'
export { ConfigError } from './config/errors.js'
export type { ConfigValues } from './config/keys.js'
