// The libraries that are loaded on first use. The build writes this file as CommonJS: a `require` there is the one
// synchronous, deferred import that an app's bundler can see.
import { lazy } from './lazy.js'

export const loadGettextParser = lazy((): typeof import('gettext-parser') => require('gettext-parser'))
export const loadJsTokens = lazy((): typeof import('js-tokens') => require('js-tokens'))

/** An optional peer. Bundlers let a `require` inside `try` go unresolved. */
export const loadOpenTelemetry = lazy((): typeof import('@opentelemetry/api') => {
  try {
    return require('@opentelemetry/api')
  } catch (cause) {
    throw new Error('ampoule/opentelemetry needs its peer: npm install @opentelemetry/api', { cause })
  }
})
