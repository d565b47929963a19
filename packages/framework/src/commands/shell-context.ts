import type { Ampoule } from '../app/ampoule.js'
import { g } from '../context/proxies.js'

/** Gives names for `ampoule shell` to have in scope. */
export type ShellContextProcessor = () => object | PromiseLike<object>

/** `app` and `g`, and then what each processor gives. */
export async function shellContextOf(
  app: Ampoule,
  processors: readonly ShellContextProcessor[],
): Promise<Record<string, unknown>> {
  const names: Record<string, unknown> = { app, g }
  for (const processor of processors) Object.assign(names, await processor())
  return names
}
