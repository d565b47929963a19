/** The folder of this package's code. A CommonJS bundle and workerd have no `import.meta.url`, and so no such folder. */
export const CODE_FOLDER: URL = new URL('.', import.meta.url ?? 'file:///ampoule/dist/')
