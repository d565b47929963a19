import { type Form, readForm } from 'ampoule/forms'
import { lazyGettext } from 'ampoule/i18n'
import { z } from 'zod'

const form = await readForm(z.object({ age: z.number(), tags: z.array(z.string()) }), { initial: { age: 3 } })

// @ts-expect-error: there is no data until the form is known to be ok
form.data.age
if (form.ok) {
  form.data.age.toFixed()
  // @ts-expect-error: the schema has no such field
  form.data.name
  form.addError('age', 'Too young')
}
form.values.age satisfies string | undefined
form.values.tags satisfies string[] | undefined
form.errors.age satisfies string[] | undefined
form.errors.other satisfies string[] | undefined
form.addError(null, 'Closed')
form.addError(null, lazyGettext('Closed'))
form satisfies Form
