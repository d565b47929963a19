import { createRequire } from 'node:module'

/** The settings that the module at `path` exports. */
export function readModule(path: string): object {
  return createRequire(path)(path)
}
