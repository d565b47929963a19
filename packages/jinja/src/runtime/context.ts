import { invocable } from './calls.js'
import { markIf } from './printing.js'
import { type Dict, fail } from './values.js'

/** A block's code. `level` is its template's place in the chain of inheritance. */
type Block = (context: RenderContext, level: number) => string

/** A template as functions. */
export interface CompiledTemplate {
  root(context: RenderContext): string
  blocks: ReadonlyMap<string, Block>
}

/** What rendering needs of the environment. */
export interface Library {
  global(name: string): unknown
  /** The template that a tag names. If it is `optional`, a missing one is `undefined`. */
  resolve(names: unknown, optional: boolean): CompiledTemplate | undefined
}

/** The state of one template's rendering: its variables, and the templates that it extends. */
export class RenderContext {
  /** The variables. The caller's object is copied before the first assignment. */
  data: Dict
  readonly #library: Library
  /** The template being rendered, then its parent, and so on. */
  readonly #chain: CompiledTemplate[]
  #ownsData = false
  #exports: Dict | undefined

  constructor(library: Library, data: Dict, chain: CompiledTemplate[]) {
    this.data = data
    this.#library = library
    this.#chain = chain
  }

  /** Runs a template with these variables, and gives its text. */
  static render(library: Library, template: CompiledTemplate, data: Dict): string {
    return template.root(new RenderContext(library, data, [template]))
  }

  /** Runs a template, and gives its top-level macros and variables. Never cached: they may read the request. */
  static exportsOf(library: Library, template: CompiledTemplate, data: Dict): Dict {
    const context = new RenderContext(library, data, [template])
    const exported: Dict = {}
    context.#exports = exported
    template.root(context)
    return exported
  }

  global(name: string): unknown {
    return this.#library.global(name)
  }

  /** Looks up a name that every object inherits, such as `constructor`. */
  resolve(name: string): unknown {
    return Object.hasOwn(this.data, name) ? this.data[name] : this.global(name)
  }

  assign(name: string, value: unknown, exported: boolean): void {
    if (!this.#ownsData) this.data = { ...this.data }
    this.#ownsData = true
    this.data[name] = value
    if (this.#exports && exported && !name.startsWith('_')) this.#exports[name] = value
  }

  withLocals(data: Dict): RenderContext {
    return new RenderContext(this.#library, data, this.#chain)
  }

  extend(names: unknown, current: CompiledTemplate | undefined): CompiledTemplate {
    if (current) fail('A template can extend only one other')
    const parent = this.#library.resolve(names, false) as CompiledTemplate
    if (this.#chain.length > 100) fail('Templates extend each other in a circle')
    this.#chain.push(parent)
    return parent
  }

  include(names: unknown, data: Dict, ignoreMissing: boolean): string {
    const template = this.#library.resolve(names, ignoreMissing)
    return template ? RenderContext.render(this.#library, template, data) : ''
  }

  import(names: unknown, data: Dict): Dict {
    return RenderContext.exportsOf(
      this.#library,
      this.#library.resolve(names, false) as CompiledTemplate,
      data,
    )
  }

  renderBlock(name: string, required: boolean): string {
    const level = this.#levelOf(name, 0)
    if (required && this.#levelOf(name, level + 1) === -1) fail(`The required block ${name} isn't overridden`)
    return this.#runBlock(name, level)
  }

  /** `super` inside a block: the function that renders the first block of this name from `start` on. */
  blockReference(name: string, start: number): unknown {
    const level = this.#levelOf(name, start)
    if (level === -1) return undefined
    const render = invocable((site) => markIf(site.autoescape, this.#runBlock(name, level)))
    return Object.assign(render, { super: this.blockReference(name, level + 1) })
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

  #runBlock(name: string, level: number): string {
    const block = this.#chain[level]?.blocks.get(name) as Block
    return block(this, level)
  }
}
