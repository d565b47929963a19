/** Where in a template an error was thrown. */
export interface TemplateLocation {
  /** The template's name, or `<string>` for one made from a string. */
  name: string
  filename: string | undefined
  /** Counted from 1. */
  line: number
  /** The whole template. */
  source: string
}

/** A template failed to load, compile or render. The message ends with the template and line. */
export class TemplateError extends Error {
  override name = 'TemplateError'
  declare readonly templateLocation?: TemplateLocation
}

/** No template folder has the template, or any of several. */
export class TemplateNotFound extends TemplateError {
  override name = 'TemplateNotFound'
  /** The names that were tried. */
  readonly templates: readonly string[]

  constructor(names: string | readonly string[], folders: readonly string[] = []) {
    const templates = typeof names === 'string' ? [names] : names
    const wanted = templates.map((name) => JSON.stringify(name)).join(' or ') || 'in an empty list of names'
    super(`There is no template ${wanted}${folders.length > 0 ? ` in ${folders.join(', ')}` : ''}`)
    this.templates = templates
  }
}

/** A template isn't valid Jinja, or uses a part of Jinja that isn't supported. */
export class TemplateSyntaxError extends TemplateError {
  override name = 'TemplateSyntaxError'
}

/** A template's text and where it came from. */
export type TemplateOrigin = Omit<TemplateLocation, 'line'>

/** Records where `error` was thrown, unless an inner template already has, and returns the same error. */
export function locate<T>(error: T, origin: TemplateOrigin, line: number): T {
  if (!(error instanceof Error) || 'templateLocation' in error || !Object.isExtensible(error)) return error
  const templateLocation = { name: origin.name, filename: origin.filename, line, source: origin.source }
  Object.defineProperty(error, 'templateLocation', { value: templateLocation, configurable: true })

  const place = `${origin.name}, line ${line}`
  const { message, stack } = error
  if (error instanceof TemplateError) {
    error.message = `${message} (${place})`
    error.stack = stack?.replace(message, () => error.message)
  } else if (typeof stack === 'string') {
    // The message of a user's error may be shown to clients, so only its stack names the template.
    Reflect.set(error, 'stack', `${stack}\n    in template ${place}`)
  }
  return error
}

/** A syntax error at a line of a template. */
export function syntaxError(message: string, origin: TemplateOrigin, line: number): TemplateSyntaxError {
  return locate(new TemplateSyntaxError(message), origin, line)
}
