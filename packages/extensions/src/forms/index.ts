import { Ampoule } from 'ampoule'
import { ChoiceLoader, DictLoader } from 'ampoule/jinja'
import { checkOptions } from 'ampoule/toolkit'
import { macroTemplates } from './macros.js'

export type { FormField, FormFieldOptions } from './field.js'
export { type Form, type ReadFormOptions, readForm } from './form.js'

/** Lets an app's templates import the macros of `ampoule/forms.html`. `readForm` works without it. */
export class Forms {
  /** It has no options, but takes the same arguments as the other extensions. */
  constructor(app?: Ampoule | Record<string, never>, options?: Record<string, never>) {
    const isApp = app instanceof Ampoule
    checkOptions('Forms', isApp ? options : app, {})
    if (isApp) this.initApp(app)
  }

  /** Adds the macros after the app's own templates, so that one of the app's with the same name replaces ours. */
  initApp({ jinjaEnv }: Ampoule): void {
    jinjaEnv.loader = new ChoiceLoader([jinjaEnv.loader, new DictLoader(macroTemplates())])
  }
}
