import { type Environment, type Template, TemplateError } from '@ampoule/jinja'
import { isThenable, type Markup, unwrap } from '@ampoule/toolkit'
import type { AppContext } from '../context/contexts.js'
import { session } from '../context/proxies.js'
import { hasRequestContext, requireAppContext } from '../context/storage.js'
import { defineContextNames } from './app-environment.js'

type Variables = Record<string, unknown>

/** What rendering needs of the current app. */
export interface RenderingApp {
  readonly jinjaEnv: Environment
  updateTemplateContext(context: Variables): Variables
}

/** Renders a template from the template folders. Of several names, the first that exists is used. */
export function renderTemplate(
  nameOrNames: string | Template | readonly (string | Template)[],
  context: object = {},
): string {
  const current = requireAppContext<RenderingApp>()
  return render(current, current.app.jinjaEnv.getTemplate(nameOrNames), context)
}

/** Renders a template from its text, with escaping on. Users' input belongs in `context`, never in `source`. */
export function renderTemplateString(source: string, context: object = {}): string {
  const current = requireAppContext<RenderingApp>()
  return render(current, current.app.jinjaEnv.fromString(source), context)
}

/** Like `renderTemplate`, but gives chunks for a view to return. The template's loops may take async iterables. */
export function streamTemplate(
  nameOrNames: string | Template | readonly (string | Template)[],
  context: object = {},
): AsyncIterableIterator<string> {
  const current = requireAppContext<RenderingApp>()
  return stream(current, current.app.jinjaEnv.getTemplate(nameOrNames), context)
}

/** Like `renderTemplateString`, but gives chunks for a view to return. The template's loops may take async iterables. */
export function streamTemplateString(source: string, context: object = {}): AsyncIterableIterator<string> {
  const current = requireAppContext<RenderingApp>()
  return stream(current, current.app.jinjaEnv.fromString(source), context)
}

/** A macro or top-level variable of a template. `T` is its type, which is taken to be a macro's. */
export function getTemplateAttribute<T = (...args: unknown[]) => Markup | string>(
  name: string,
  attribute: string,
): T {
  const { module } = requireAppContext<RenderingApp>().app.jinjaEnv.getTemplate(name)
  if (Object.hasOwn(module, attribute)) return module[attribute] as T
  throw new TemplateError(`The template ${name} has no macro or top-level variable named ${attribute}`)
}

function render(current: AppContext<RenderingApp>, template: Template, given: object): string {
  const variables = prepare(current, template, given)
  const text = template.render(variables)
  sendRendered(current, template, variables)
  return text
}

function stream(
  current: AppContext<RenderingApp>,
  template: Template,
  given: object,
): AsyncIterableIterator<string> {
  const variables = prepare(current, template, given)
  const chunks = template.stream(variables)
  // The first chunk is rendered now, before the session is saved, so that a layout can take flashed messages out of it.
  let first: Promise<IteratorResult<string>> | undefined = chunks.next()
  first.catch(() => {})
  let hasEnded = false
  const close = async (): Promise<IteratorResult<string>> => {
    hasEnded = true
    first = undefined
    await chunks.return?.()
    return { done: true, value: undefined }
  }
  const body = {
    [Symbol.asyncIterator]: (): AsyncIterableIterator<string> => body,
    async next(): Promise<IteratorResult<string>> {
      const reading = first ?? chunks.next()
      first = undefined
      const step = await reading.catch((error) => {
        hasEnded = true
        throw error
      })
      if (step.done && !hasEnded) {
        hasEnded = true
        sendRendered(current, template, variables)
      }
      return step
    },
    return: close,
    // A server calls this even if it never reads the body, as for HEAD.
    close,
  }
  return body
}

/** The template's variables: the view's, the context processors', and what receivers of the signal add. */
function prepare(current: AppContext<RenderingApp>, template: Template, given: object): Variables {
  // The template refuses a promise, which merging would turn into an empty object.
  if (isThenable(given)) return given as object as Variables
  let variables = current.app.updateTemplateContext(given as Variables)
  // A template reads a session's keys as properties, which the proxy refuses.
  if (variables.session === session && hasRequestContext())
    variables = { ...variables, session: unwrap(session) }
  const { beforeRenderTemplate } = current.app.signals
  if (!beforeRenderTemplate.hasReceivers) return variables

  const context = signalContext(current, variables)
  beforeRenderTemplate.send({ template, context })
  // What is still a getter stays a global, so that a template which doesn't read the session doesn't open it.
  const properties = Object.entries(Object.getOwnPropertyDescriptors(context))
  return Object.fromEntries(properties.flatMap(([name, { get, value }]) => (get ? [] : [[name, value]])))
}

function sendRendered(current: AppContext, template: Template, variables: Variables): void {
  const { templateRendered } = current.app.signals
  if (templateRendered.hasReceivers)
    templateRendered.send({ template, context: signalContext(current, variables) })
}

/** A copy of the variables for a signal, with `g`, `request` and `session`, which can be read after the request too. */
function signalContext(current: AppContext, variables: Variables): Variables {
  const context: Variables = {}
  defineContextNames(context, () => current)
  if (!current.request) for (const name of ['request', 'session']) delete context[name]
  return Object.defineProperties(context, Object.getOwnPropertyDescriptors({ ...variables }))
}
