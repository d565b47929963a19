export { rawBody } from './cache.js'
export { FileStorage } from './file-storage.js'
export type { JsonOptions } from './json.js'
