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

/** One step of the way to an error: a line that failed, or that included, imported, extended or called. */
export interface TemplateFrame extends TemplateLocation {
  /** The macro or block that the line is in, such as `macro field`. At a template's top level it is `undefined`. */
  within: string | undefined
}

/** A template failed to load, compile or render. The message ends with the template and line. */
export class TemplateError extends Error {
  override name = 'TemplateError'
  declare readonly templateLocation?: TemplateLocation
  /** The line that failed, then each line that led to it. */
  declare readonly templateStack?: readonly TemplateFrame[]
}

/** The loader has no template of this name, or of any of several. */
export class TemplateNotFound extends TemplateError {
  override name = 'TemplateNotFound'
  /** The names that were tried. */
  readonly templates: readonly string[]
  /** The folders that were searched, if any. */
  readonly folders: readonly string[]

  constructor(names: string | readonly string[], folders: readonly string[] = []) {
    const templates = typeof names === 'string' ? [names] : names
    const wanted = templates.map((name) => JSON.stringify(name)).join(' or ') || 'in an empty list of names'
    const searched = [...new Set(folders)]
    super(`There is no template ${wanted}${searched.length > 0 ? ` in ${searched.join(', ')}` : ''}`)
    this.templates = templates
    this.folders = searched
  }
}

/** A template isn't valid Jinja, or uses a part of Jinja that isn't supported. */
export class TemplateSyntaxError extends TemplateError {
  override name = 'TemplateSyntaxError'
}

/** A template's text and where it came from. */
export type TemplateOrigin = Omit<TemplateLocation, 'line'>

/** The name of every function that a template compiles to, by which its calls are recognised in a stack trace. */
export const COMPILED_FUNCTION = '$jinja'

const CALL_LINE = '    at '
const TEMPLATE_LINE = '    in template '

/**
 * Records that `error` passed through a line of a template, and returns the same error. In its stack trace, that line
 * takes the place of the compiled code's calls, which would say nothing and crowd out the view.
 */
export function locate<T>(error: T, origin: TemplateOrigin, line: number, within?: string): T {
  if (!(error instanceof Error) || !Object.isExtensible(error)) return error
  const { name, filename, source } = origin
  const { templateStack = [] } = error as TemplateError
  // Recursion passes the same lines many times.
  const isSame = (frame: TemplateFrame): boolean =>
    frame.line === line && frame.within === within && frame.name === name && frame.source === source
  if (templateStack.some(isSame)) return error

  const location = { name, filename, line, source }
  const place = `${name}, line ${line}`
  const isOurs = error instanceof TemplateError
  defineHidden(error, 'templateStack', [...templateStack, { ...location, within }])
  if (templateStack.length === 0) {
    defineHidden(error, 'templateLocation', location)
    // The message of a user's error may be shown to clients, so only its stack names the template.
    if (isOurs) extendMessage(error, ` (${place})`)
  }
  if (typeof error.stack === 'string') {
    const inner = withoutCompiledCalls(error.stack, isOurs)
    Reflect.set(error, 'stack', `${inner}\n${TEMPLATE_LINE}${place}${within ? `, in ${within}` : ''}`)
  }
  return error
}

/** Adds to an error's message, in its stack trace too. */
export function extendMessage(error: Error, addition: string): void {
  const { message, stack } = error
  error.message = message + addition
  error.stack = stack?.replace(message, () => error.message)
}

function defineHidden(error: Error, name: string, value: unknown): void {
  Object.defineProperty(error, name, { value, configurable: true })
}

/** Cuts the calls that end `stack`: from the first that is a template's, or all of them. */
function withoutCompiledCalls(stack: string, cutsAll: boolean): string {
  const lines = stack.split('\n')
  const start = lines.findLastIndex((line) => !line.startsWith(CALL_LINE)) + 1
  const cut = cutsAll
    ? start
    : lines.findIndex((line, index) => index >= start && line.includes(COMPILED_FUNCTION))
  return cut === -1 ? stack : lines.slice(0, cut).join('\n')
}

/** Continues the stack trace of an error that left a template with the calls that led to where `caller` was made. */
export function addCallers<T>(error: T, caller: Error): T {
  if (!(error instanceof Error) || typeof error.stack !== 'string') return error
  if (!error.stack.startsWith(TEMPLATE_LINE, error.stack.lastIndexOf('\n') + 1)) return error
  const calls = caller.stack?.split('\n').filter((line) => line.startsWith(CALL_LINE)) ?? []
  Reflect.set(error, 'stack', [error.stack, ...calls].join('\n'))
  return error
}

/** A syntax error at a line of a template. */
export function syntaxError(message: string, origin: TemplateOrigin, line: number): TemplateSyntaxError {
  return locate(new TemplateSyntaxError(message), origin, line)
}
