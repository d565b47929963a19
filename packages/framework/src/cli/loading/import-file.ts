import Module, { createRequire, type ResolveFnOutput, type ResolveHookContext } from 'node:module'
import { dirname, join, sep } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { CODE_FOLDER } from '../../code-folder.js'
import { lazy } from '../../lazy.js'
import { packageRootOf } from '../env-file.js'
import { isWatched } from '../reloader/file-reports.js'
import { inspectResolved } from './hooks.js'
import { isInstalled, isWrittenAsModule, needsCompiling } from './module-format.js'

const require = createRequire(import.meta.url)

type Resolve = (specifier: string, context: ResolveHookContext) => ResolveFnOutput
type RegisterHooks = (hooks: {
  resolve(...given: [...Parameters<Resolve>, Resolve]): ResolveFnOutput
}) => void

const loadHooks = lazy(async () => registerHooks())
const loadCompiler = lazy(registerCompiler)

/** Gives Node what it needs to run `file`. */
export async function prepareToImport(file: string): Promise<void> {
  process.setSourceMapsEnabled(true)
  if (needsCompiling(file) || isWatched() || isUndeclaredModule(file)) await loadHooks()
  if (needsCompiling(file)) await loadCompiler()
}

/** Runs the JavaScript or TypeScript module `file`, and gives its exports. */
export async function importFile(file: string): Promise<Record<string, unknown>> {
  await prepareToImport(file)
  const isCommonJs = /\.(?:c?ts|tsx)$/.test(file) && !isInstalled(file) && !isWrittenAsModule(file)
  return isCommonJs ? { default: require(file) } : { ...(await import(pathToFileURL(file).href)) }
}

function isUndeclaredModule(file: string): boolean {
  const root = packageRootOf(dirname(file))
  return (
    isWrittenAsModule(file) && (root === undefined || require(join(root, 'package.json')).type !== 'module')
  )
}

function registerHooks(): void {
  const { registerHooks: registerInThread } = Module as { registerHooks?: RegisterHooks }
  if (registerInThread === undefined) {
    Module.register('./cli/loading/hooks.js', CODE_FOLDER)
    return
  }
  registerInThread({
    resolve: (specifier, context, next) => {
      const resolved = next(specifier, context)
      return [...context.conditions].includes('require') ? resolved : inspectResolved(resolved)
    },
  })
}

async function registerCompiler(): Promise<void> {
  const [esm, commonJs] = await Promise.all([import('tsx/esm/api'), import('tsx/cjs/api')])
  const native = require.extensions['.js']
  esm.register()
  commonJs.register()
  // tsx would compile a required ES module into a second copy of it, with contexts and classes of its own.
  const compiling = require.extensions['.js']
  const ours = [fileURLToPath(CODE_FOLDER), dirname(require.resolve('#toolkit')) + sep]
  require.extensions['.js'] = (module, file) => {
    const isLibrary = isInstalled(file) || ours.some((folder) => file.startsWith(folder))
    return (isLibrary && !needsCompiling(file) ? native : compiling)(module, file)
  }
}
