/** node:http. Importing it would read every export, and from Node 22 on one of them loads all of `fetch`. */
export const nodeHttp: typeof import('node:http') = process.getBuiltinModule('node:http')
