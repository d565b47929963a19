/** The folder of this package's code. The build moves modules into bundles, but keeps those at this level. */
export const CODE_FOLDER: URL = new URL('.', import.meta.url)
