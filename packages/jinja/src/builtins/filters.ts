import { builtins, type TemplateFunction, withAliases } from '../runtime/calls.js'
import { getMember } from '../runtime/members.js'
import { expectText, isTruthy, isUndefined } from '../runtime/values.js'
import { HTML_FILTERS } from './html-filters.js'
import { LIST_FILTERS } from './list-filters.js'
import { NUMBER_FILTERS } from './number-filters.js'
import { TEXT_FILTERS } from './text-filters.js'

const NAMED: Record<string, TemplateFunction> = {
  ...TEXT_FILTERS,
  ...HTML_FILTERS,
  ...NUMBER_FILTERS,
  ...LIST_FILTERS,
  ...builtins({
    'default(value, default_value?, boolean?)': (value: unknown, fallback: unknown = '', boolean: unknown) =>
      isUndefined(value) || (isTruthy(boolean) && !isTruthy(value)) ? fallback : value,
    'attr(obj, name)': (object: unknown, name: unknown) => getMember(object, expectText(name, 'name')),
  }),
}

/** All of Jinja's filters. */
export const FILTERS: Readonly<Record<string, TemplateFunction>> = withAliases(NAMED, {
  count: 'length',
  d: 'default',
  e: 'escape',
})
