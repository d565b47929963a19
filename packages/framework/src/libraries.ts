// The libraries that are loaded on first use. The build writes this file as CommonJS: a `require` there is the one
// synchronous, deferred import that an app's bundler can see.
import { lazy } from './lazy.js'

export const loadCommander = lazy((): typeof import('commander') => require('commander'))
export const loadJwt = lazy((): typeof import('jsonwebtoken') => require('jsonwebtoken'))
// By its file, since a bundler for workerd would otherwise pick pino's build for browsers.
export const loadPino = lazy((): typeof import('pino') => require('pino/pino.js'))
export const loadToml = lazy((): typeof import('smol-toml') => require('smol-toml'))
export const loadWs = lazy((): typeof import('ws') => require('ws'))
