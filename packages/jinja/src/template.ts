import { addCallers, type TemplateOrigin } from './errors.js'
import { type CompiledTemplate, RenderContext } from './runtime/context.js'
import { ChunkStream, syncChunks } from './runtime/stream.js'
import { type Dict, refusePromise } from './runtime/values.js'

/** A compiled template, from `getTemplate` or `fromString`. */
export class Template {
  /** The name that it was loaded by, or `<string>`. */
  readonly name: string
  readonly filename: string | undefined
  /** @internal */
  readonly source: string
  readonly #compiled: CompiledTemplate

  /** @internal */
  constructor(origin: TemplateOrigin, compiled: CompiledTemplate) {
    this.name = origin.name
    this.filename = origin.filename
    this.source = origin.source
    this.#compiled = compiled
  }

  /** @internal */
  static compiled(template: Template): CompiledTemplate {
    return template.#compiled
  }

  /** Renders it with `context` and the globals. Unlike `renderTemplate`, runs no context processors or signals. */
  render(context: object = {}): string {
    refusePromise(context)
    try {
      return RenderContext.render(this.#compiled, context as Dict)
    } catch (error) {
      throw addCallers(error, new Error())
    }
  }

  /** Renders it chunk by chunk, as the chunks are read. Its loops may take async iterables. */
  stream(context: object = {}): AsyncIterableIterator<string> {
    refusePromise(context)
    // By the time that it fails, the code that asked for it is no longer on the stack.
    const caller = new Error()
    return new ChunkStream(
      (out) => RenderContext.stream(this.#compiled, context as Dict, out),
      (error) => addCallers(error, caller),
    )
  }

  /** Like `stream`, but synchronous, so its loops can't take async iterables. */
  *generate(context: object = {}): IterableIterator<string> {
    refusePromise(context)
    try {
      yield* syncChunks((out) => RenderContext.stream(this.#compiled, context as Dict, out))
    } catch (error) {
      throw addCallers(error, new Error())
    }
  }

  /** The macros and top-level variables that importing it gives. It runs anew each time this is read. */
  get module(): Record<string, unknown> {
    return this.makeModule()
  }

  /** Like `module`, with `context` for it to read. */
  makeModule(context: object = {}): Record<string, unknown> {
    try {
      return RenderContext.exportsOf(this.#compiled, context as Dict)
    } catch (error) {
      throw addCallers(error, new Error())
    }
  }
}
