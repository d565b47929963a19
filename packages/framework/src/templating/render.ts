import type { Template } from '@ampoule/jinja'
import { refusePromise, TemplateError } from '@ampoule/jinja'
import type { Markup } from '@ampoule/toolkit'
import type { Ampoule } from '../app/ampoule.js'
import { session, unwrap } from '../context/proxies.js'
import { hasRequestContext, requireAppContext } from '../context/storage.js'

/** Renders a template from the template folders. Of several names, the first that exists is used. */
export function renderTemplate(
  nameOrNames: string | Template | readonly (string | Template)[],
  context: object = {},
): string {
  const { app } = requireAppContext()
  return render(app, app.jinjaEnv.getTemplate(nameOrNames), context)
}

/** Renders a template from its text, with escaping on. Users' input belongs in `context`, never in `source`. */
export function renderTemplateString(source: string, context: object = {}): string {
  const { app } = requireAppContext()
  return render(app, app.jinjaEnv.fromString(source), context)
}

/** A macro or top-level variable of a template. `T` is its type, which is taken to be a macro's. */
export function getTemplateAttribute<T = (...args: unknown[]) => Markup | string>(
  name: string,
  attribute: string,
): T {
  const { module } = requireAppContext().app.jinjaEnv.getTemplate(name)
  if (Object.hasOwn(module, attribute)) return module[attribute] as T
  throw new TemplateError(`The template ${name} has no macro or top-level variable named ${attribute}`)
}

function render(app: Ampoule, template: Template, given: object): string {
  refusePromise(given)
  let context = app.updateTemplateContext(given as Record<string, unknown>)
  // A template reads a session's keys as properties, which the proxy refuses.
  if (context.session === session && hasRequestContext()) context = { ...context, session: unwrap(session) }
  const { beforeRenderTemplate, templateRendered } = app.signals
  // A receiver may add to the context, which mustn't change the caller's object.
  const event = { template, context: beforeRenderTemplate.hasReceivers ? { ...context } : context }
  if (beforeRenderTemplate.hasReceivers) beforeRenderTemplate.send(event)
  const text = template.render(event.context)
  if (templateRendered.hasReceivers) templateRendered.send(event)
  return text
}
