// The libraries that are loaded on first use. The build writes this file as CommonJS: a `require` there is the one
// synchronous, deferred import that an app's bundler can see.
import { lazy } from './lazy.js'

try {
  require('node:path')
} catch {
  // This is an ES module bundled by esbuild, where CommonJS libraries reach Node's modules only through this global.
  Object.assign(globalThis, {
    require(name: string): object {
      const module = process.getBuiltinModule(name)
      if (module) return module
      throw Object.assign(new Error(`Cannot find module '${name}' in the bundle.`), {
        code: 'MODULE_NOT_FOUND',
      })
    },
  })
}

export const loadBusboy = lazy((): typeof import('busboy') => require('busboy'))
export const loadContentDisposition = lazy((): typeof import('content-disposition') =>
  require('content-disposition'),
)
export const loadEntities = lazy((): typeof import('entities/decode') => require('entities/decode'))
export const loadFresh = lazy((): typeof import('fresh') => require('fresh'))
export const loadIconv = lazy((): typeof import('iconv-lite') => require('iconv-lite'))
export const loadMime = lazy((): typeof import('mime').default => require('mime').default)
export const loadNegotiator = lazy((): typeof import('negotiator') => require('negotiator'))
// Bun answers the bare name with a stand-in of its own, whose Agent can't send a request.
export const loadUndici = lazy((): typeof import('undici') => require('undici/index.js'))
