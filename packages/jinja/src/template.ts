import type { TemplateOrigin } from './errors.js'
import { type CompiledTemplate, type Library, RenderContext } from './runtime/context.js'

/** A compiled template, from `getTemplate` or `fromString`. */
export class Template {
  /** Its name in the template folders, or `<string>`. */
  readonly name: string
  readonly filename: string | undefined
  /** @internal */
  readonly source: string
  readonly #compiled: CompiledTemplate
  readonly #library: Library

  /** @internal */
  constructor(origin: TemplateOrigin, compiled: CompiledTemplate, library: Library) {
    this.name = origin.name
    this.filename = origin.filename
    this.source = origin.source
    this.#compiled = compiled
    this.#library = library
  }

  /** @internal */
  static compiled(template: Template): CompiledTemplate {
    return template.#compiled
  }

  /** Renders it with `context` and the globals. Unlike `renderTemplate`, runs no context processors or signals. */
  render(context: object = {}): string {
    return RenderContext.render(this.#library, this.#compiled, context as Record<string, unknown>)
  }

  /** The macros and top-level variables that importing it gives. */
  get module(): Record<string, unknown> {
    return RenderContext.exportsOf(this.#library, this.#compiled, {})
  }
}
