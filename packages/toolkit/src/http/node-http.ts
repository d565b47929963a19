/** node:http. Importing it would read every export, and from Node 22 on one of them loads all of `fetch`. */
export const nodeHttp: typeof import('node:http') = process.getBuiltinModule('node:http')

/** Raise this once the tests pass on a later version. Until then that version is served in the slower, public way. */
const NEWEST_TESTED_NODE = 26

/** Whether the shortcuts through the private parts of node:http are known to work. Bun and Deno have their own. */
export const IS_TESTED_NODE: boolean =
  Number.parseInt(process.versions.node, 10) <= NEWEST_TESTED_NODE &&
  !process.versions.bun &&
  !process.versions.deno
