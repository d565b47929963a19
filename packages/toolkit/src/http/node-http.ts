import { createRequire } from 'node:module'

/** node:http. Importing it would read every export, and from Node 22 on one of them loads all of `fetch`. */
export const nodeHttp: typeof import('node:http') = createRequire(import.meta.url)('node:http')
