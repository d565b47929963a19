/** Defers `load` to the first call, so that start-up pays only for the modules that an app uses. */
export function lazy<T>(load: () => T): () => T {
  let loaded: T | undefined
  return () => (loaded ??= load())
}
