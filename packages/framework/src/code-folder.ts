import { pathToFileURL } from 'node:url'

// A CommonJS bundle has no `import.meta.url`. Nor has workerd, which keeps a worker's files in /bundle.
const file =
  import.meta.url ?? pathToFileURL(typeof __filename === 'string' ? __filename : '/bundle/worker.js')

/** The folder of this package's code, or of the app's bundle. The build keeps its own bundles at this level. */
export const CODE_FOLDER: URL = new URL('.', file)
