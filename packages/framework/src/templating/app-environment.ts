import {
  builtins,
  type Dict,
  expectText,
  isAbsent,
  isText,
  isTruthy,
  TemplateEnvironment,
  toList,
  toText,
  unboxedKeywords,
} from '@ampoule/jinja'
import type { Ampoule } from '../app/ampoule.js'
import { getFlashedMessages } from '../context/flash.js'
import { currentContext } from '../context/storage.js'
import { adaptToFlask } from './request-members.js'

/** Makes an app's environment, in which every template has Flask's globals. */
export function createTemplateEnvironment(app: Ampoule): TemplateEnvironment {
  adaptToFlask()
  const environment = new TemplateEnvironment({
    folders: () => app.templateFolders(),
    reloads: () => app.config.TEMPLATES_AUTO_RELOAD ?? app.debug,
    dumpJson: (value) => app.json.dumps(value),
  })
  const { globals } = environment
  defineOnDemand(globals, 'config', () => app.config)
  defineOnDemand(globals, 'g', () => currentContext()?.g)
  defineOnDemand(globals, 'request', () => currentContext()?.request)
  defineOnDemand(globals, 'session', () => {
    const context = currentContext()
    return context?.request ? context.session : undefined
  })
  Object.assign(
    globals,
    builtins({
      'url_for(endpoint, **kwargs)': (endpoint: unknown, keywords: Dict) => buildUrl(app, endpoint, keywords),
      'get_flashed_messages(with_categories?, category_filter?)': flashedMessages,
    }),
  )
  return environment
}

/** Defines a global that is worked out each time a template reads it, until something is assigned over it. */
function defineOnDemand(globals: Dict, name: string, get: () => unknown): void {
  const set = (value: unknown): void => {
    Object.defineProperty(globals, name, { value, writable: true })
  }
  Object.defineProperty(globals, name, { get, set, enumerable: true, configurable: true })
}

function buildUrl(app: Ampoule, endpoint: unknown, keywords: Dict): string {
  const { _external, _anchor, _scheme, _method, ...values } = unboxedKeywords(keywords)
  for (const [name, value] of Object.entries(values)) if (isText(value)) values[name] = String(value)
  return app.urlFor(expectText(endpoint, "url_for's endpoint"), values, {
    external: isAbsent(_external) ? undefined : isTruthy(_external),
    anchor: optionalText(_anchor),
    scheme: optionalText(_scheme),
    method: optionalText(_method),
  })
}

function optionalText(value: unknown): string | undefined {
  return isAbsent(value) ? undefined : toText(value)
}

function flashedMessages(withCategories: unknown, filter: unknown): unknown {
  const categoryFilter = isText(filter) ? [String(filter)] : toList(filter ?? []).map(toText)
  return isTruthy(withCategories)
    ? getFlashedMessages({ withCategories: true, categoryFilter })
    : getFlashedMessages({ categoryFilter })
}
