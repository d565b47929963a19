import { currentContext } from '../context/storage.js'
import type { Mount } from '../hooks/mount.js'
import { type ErrorLog, refusePromise } from '../reporting.js'

/** A filter, a test or a global of templates. What it gets is up to the template. */
export type TemplateFunction = (...args: never[]) => unknown

/** A function and its name in templates, which is by default its own. */
export type TemplateFunctionArguments =
  [name: string, fn: TemplateFunction] | [fn: TemplateFunction, name?: string]

/** The name and the function among `given`. */
export function templateFunctionOf([first, second]: TemplateFunctionArguments): [string, TemplateFunction] {
  const [name, fn] = typeof first === 'function' ? [second ?? first.name, first] : [first, second]
  if (typeof name === 'string' && name !== '' && typeof fn === 'function') return [name, fn]
  throw new TypeError(
    "Give a name and a function, as in templateFilter('shout', (text) => ...). For a value, assign to app.jinjaEnv.globals.",
  )
}

/** `context` on top of what the context processors of the app, and of the current blueprints, give. */
export function templateContextOf(
  app: ErrorLog & { readonly routeTable: { readonly root: Mount } },
  context: Record<string, unknown>,
): Record<string, unknown> {
  const current = currentContext<typeof app>()
  const mount = (current?.app === app ? current.requestContext?.mount : undefined) ?? app.routeTable.root
  const processors = mount.pipeline.contextProcessors
  if (processors.length === 0) return context
  const values = {}
  for (const processor of processors) {
    const given = processor()
    refusePromise(
      app,
      given,
      'A context processor must not be async, since rendering is not. Load the value in beforeRequest, and keep it on g.',
    )
    Object.assign(values, given)
  }
  return { ...values, ...context }
}
