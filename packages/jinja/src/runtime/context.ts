import { type CallSite, invocable, type Registries } from './calls.js'
import { markIf } from './printing.js'
import { captureNow, Output, type Rendered, STREAM, type Steps, type StreamedCall } from './stream.js'
import { type Dict, fail } from './values.js'

/** A block's code. `level` is its template's place in the chain of inheritance. */
type Block = (context: RenderContext, level: number, out?: Output) => Rendered

/** A template as functions. Those compiled for streaming are given `out`, and write to it. */
export interface TemplateCode {
  root(context: RenderContext, out?: Output): Rendered
  blocks: ReadonlyMap<string, Block>
}

/** A template, ready to run. */
export interface CompiledTemplate {
  /** One made from a string has none. */
  readonly name: string | undefined
  readonly host: Host
  code(isStreamed: boolean): TemplateCode
}

/** What a running template needs of its environment. */
export interface Host {
  readonly environment: Registries & { globals: Dict; undefined: string }
  /** The template that a tag names. If it is `optional`, a missing one is `undefined`. */
  resolve(names: unknown, optional: boolean): CompiledTemplate | undefined
}

/** What all the templates in one render share. */
interface Render {
  readonly isStreamed: boolean
  /** The templates imported so far, so that each runs once. `null` keeps none. */
  imports: Map<unknown, Dict> | undefined | null
}

const MAX_PARENTS = 100

/** Goes by name where there is one, since a template may be compiled again in the middle of a render. */
function importKey(template: CompiledTemplate): unknown {
  return template.name ?? template
}

/** The state of one template's rendering: its variables, and the templates that it extends. */
export class RenderContext {
  /** The variables. The caller's object is copied before the first assignment. */
  data: Dict
  readonly #template: CompiledTemplate
  readonly #render: Render
  /** The template being rendered, then its parent, and so on. */
  readonly #chain: TemplateCode[]
  #ownsData = false
  #exports: Dict | undefined
  #escaping: CallSite | undefined
  #verbatim: CallSite | undefined

  private constructor(
    template: CompiledTemplate,
    data: Dict,
    render: Render,
    chain = [template.code(render.isStreamed)],
  ) {
    this.data = data
    this.#template = template
    this.#render = render
    this.#chain = chain
  }

  /** Runs a template with these variables, and gives its text. */
  static render(template: CompiledTemplate, data: Dict): string {
    return new RenderContext(template, data, { isStreamed: false, imports: undefined }).#run() as string
  }

  /** The steps that write a template's text to `out`. */
  static stream(template: CompiledTemplate, data: Dict, out: Output): Steps {
    return new RenderContext(template, data, { isStreamed: true, imports: undefined }).#run(out) as Steps
  }

  /** Runs a template, and gives its top-level macros and variables. */
  static exportsOf(template: CompiledTemplate, data: Dict): Dict {
    // Its macros may be kept and called for many requests, so what they import must not be kept with them.
    const exported = {}
    new RenderContext(template, data, { isStreamed: false, imports: null }).#run(undefined, exported)
    return exported
  }

  #run(out?: Output, exported?: Dict): Rendered {
    this.#exports = exported
    return (this.#chain[0] as TemplateCode).root(this, out)
  }

  get name(): string | undefined {
    return this.#template.name
  }

  /** What filters and functions are told of a place where output is escaped. */
  get escaping(): CallSite {
    this.#escaping ??= this.#callSite(true)
    return this.#escaping
  }

  /** What filters and functions are told of a place where output is not escaped. */
  get verbatim(): CallSite {
    this.#verbatim ??= this.#callSite(false)
    return this.#verbatim
  }

  #callSite(autoescape: boolean): CallSite {
    const { environment } = this.#template.host
    return { environment, autoescape, strict: environment.undefined === 'strict', context: this }
  }

  global(name: string): unknown {
    const { globals } = this.#template.host.environment
    return Object.hasOwn(globals, name) ? globals[name] : undefined
  }

  /** Looks up a name that every object inherits, such as `constructor`. */
  resolve(name: string): unknown {
    return Object.hasOwn(this.data, name) ? this.data[name] : this.global(name)
  }

  /** Sets a top-level variable. `exported` is whether importers see it. */
  assign(name: string, value: unknown, exported: boolean): void {
    if (!this.#ownsData) this.data = { ...this.data }
    this.#ownsData = true
    this.data[name] = value
    if (this.#exports && exported && !name.startsWith('_')) this.#exports[name] = value
  }

  /** The context of a scoped block, which also sees the variables around it. */
  withLocals(data: Dict): RenderContext {
    return new RenderContext(this.#template, data, this.#render, this.#chain)
  }

  /** Adds a parent to the chain. `current` is the parent that the template has named already, if any. */
  extend(names: unknown, current: TemplateCode | undefined): TemplateCode {
    if (current) fail('A template can extend only one other')
    const parent = this.#require(names).code(this.#render.isStreamed)
    if (this.#chain.length > MAX_PARENTS) fail('Templates extend each other in a circle')
    this.#chain.push(parent)
    return parent
  }

  include(names: unknown, data: Dict, ignoreMissing: boolean, out?: Output): Rendered {
    const template = this.#template.host.resolve(names, ignoreMissing)
    return template ? new RenderContext(template, data, this.#render).#run(out) : ''
  }

  /** A template's exports. One that is imported without `data` runs once in a render, and so keeps its state. */
  import(names: unknown, data: Dict | undefined): Dict {
    const template = this.#require(names)
    const kept = this.#keptImport(template, data)
    if (kept) return kept
    const exported = {}
    new RenderContext(template, data ?? {}, this.#render).#run(undefined, exported)
    return data ? exported : this.#keepImport(template, exported)
  }

  /** `import` in a streamed template. */
  *streamImport(names: unknown, data: Dict | undefined): Steps<Dict> {
    const template = this.#require(names)
    const kept = this.#keptImport(template, data)
    if (kept) return kept
    const exported = {}
    yield* new RenderContext(template, data ?? {}, this.#render).#run(new Output(), exported) as Steps
    return data ? exported : this.#keepImport(template, exported)
  }

  #keptImport(template: CompiledTemplate, data: Dict | undefined): Dict | undefined {
    return data ? undefined : this.#render.imports?.get(importKey(template))
  }

  #keepImport(template: CompiledTemplate, exported: Dict): Dict {
    const { imports } = this.#render
    if (imports !== null) this.#render.imports = (imports ?? new Map()).set(importKey(template), exported)
    return exported
  }

  #require(names: unknown): CompiledTemplate {
    return this.#template.host.resolve(names, false) as CompiledTemplate
  }

  /** Renders the block `name` as the first template in the chain that has it defines it. */
  renderBlock(name: string, required: boolean, out?: Output): Rendered {
    const level = this.#levelOf(name, 0)
    if (required && this.#levelOf(name, level + 1) === -1) fail(`The required block ${name} isn't overridden`)
    return this.#runBlock(name, level, out)
  }

  /** `super` inside a block: the function that renders the first block of this name from `start` on. */
  blockReference(name: string, start: number): unknown {
    const level = this.#levelOf(name, start)
    if (level === -1) return undefined
    const { isStreamed } = this.#render
    const run = (out?: Output): Rendered => this.#runBlock(name, level, out)
    const streamed: StreamedCall = (_args, _keywords, out) => run(out) as Steps
    const render = invocable((site) =>
      markIf(site.autoescape, isStreamed ? captureNow((out) => run(out) as Steps) : (run() as string)),
    )
    return Object.assign(render, {
      super: this.blockReference(name, level + 1),
      [STREAM]: isStreamed ? streamed : undefined,
    })
  }

  /** `self`: every block, by name. */
  blockReferences(): Dict {
    const names = this.#chain.flatMap((template) => [...template.blocks.keys()])
    return Object.fromEntries(names.map((name) => [name, this.blockReference(name, 0)]))
  }

  #levelOf(name: string, start: number): number {
    for (let level = start; level < this.#chain.length; level++) {
      if (this.#chain[level]?.blocks.has(name)) return level
    }
    return -1
  }

  #runBlock(name: string, level: number, out: Output | undefined): Rendered {
    const block = this.#chain[level]?.blocks.get(name) as Block
    return block(this, level, out)
  }
}
