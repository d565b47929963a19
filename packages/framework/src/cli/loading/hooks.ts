// Node's module hooks. Before Node 22.15 they run in a thread of their own, so this file imports little.
import type { ResolveFnOutput, ResolveHook } from 'node:module'
import { fileURLToPath } from 'node:url'
import { reportFile } from '../reloader/file-reports.js'
import { isWrittenAsModule } from './module-format.js'

/** Tells the reloader of a resolved file, and marks it as an ES module if it is written as one. */
export function inspectResolved(resolved: ResolveFnOutput): ResolveFnOutput {
  if (!resolved.url.startsWith('file:')) return resolved
  const file = fileURLToPath(resolved.url)
  reportFile(file)
  return isWrittenAsModule(file) ? { ...resolved, format: 'module' } : resolved
}

/** The hook that `module.register` looks for. */
export const resolve: ResolveHook = async (specifier, context, next) =>
  inspectResolved(await next(specifier, context))
