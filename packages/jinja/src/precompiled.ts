// Templates as an ES module: writing one, and loading from it.
import { warnOnce } from '@ampoule/toolkit'
import { type CompilerSettings, FACTORY_PARAMETERS, type Factory, generate } from './compiler/compiler.js'
import { TemplateError, TemplateNotFound, type TemplateOrigin } from './errors.js'
import { BaseLoader, type TemplateSource } from './loaders.js'
import type { EnvironmentView } from './runtime/passing.js'
import { isObject } from './runtime/values.js'
import { DEFAULT_SYNTAX, type SyntaxOptions } from './syntax/lexer.js'

/** Raise it when modules written earlier would no longer run, or run wrongly: see `RUNTIME` and `RenderContext`. */
const MODULE_VERSION = 1

const SYNTAX_NAMES = Object.keys(DEFAULT_SYNTAX) as (keyof SyntaxOptions)[]

/** A template in a module. Its text is there for errors to show. */
export interface Precompiled {
  source: string
  autoescape: boolean
  plain: Factory
  streamed: Factory
}

interface TemplateModule {
  version: number
  /** The options that the templates were read with. */
  syntax: Partial<SyntaxOptions>
  templates: [name: string, template: Precompiled][]
}

/** The code of one template for `writeModule`. Throws a `TemplateSyntaxError`. */
export function writeTemplate(
  origin: TemplateOrigin,
  settings: CompilerSettings,
  autoescape: boolean,
): string {
  const factory = (isStreamed: boolean): string =>
    `(${FACTORY_PARAMETERS}) {\n${generate(origin, settings, { isStreamed, isPortable: true })}\n}`
  return `[${JSON.stringify(origin.name)}, {
source: ${JSON.stringify(origin.source)},
autoescape: ${autoescape},
plain${factory(false)},
streamed${factory(true)},
}]`
}

/** The text of a module, which imports nothing. */
export function writeModule(templates: readonly string[], syntax: SyntaxOptions): string {
  return `// @ts-nocheck
// Precompiled templates: give the default export to ModuleLoader. To change them, compile them again.
export default {
version: ${MODULE_VERSION},
syntax: ${JSON.stringify(Object.fromEntries(SYNTAX_NAMES.map((name) => [name, syntax[name]])))},
templates: [
${templates.join(',\n')}
],
};
`
}

/** The key under which a `TemplateSource` from a module has its code. It survives other loaders that pass it on. */
const CODE = Symbol('precompiled code')

/** The key under which an environment is marked while it precompiles, when an earlier module must not answer. */
export const IS_PRECOMPILING = Symbol('is precompiling')

/** The code that came with `found`, unless a loader on the way has changed the text. */
export function precompiledOf(found: TemplateSource): Precompiled | undefined {
  const code = (found as { [CODE]?: Precompiled })[CODE]
  return code?.source === found.source ? code : undefined
}

/** Loads templates from the module that `ampoule compile-templates` wrote, with no disk and no `eval`. */
export class ModuleLoader extends BaseLoader {
  readonly #syntax: Partial<SyntaxOptions>
  readonly #templates: ReadonlyMap<string, Precompiled>

  /** `compiled` is the module's default export. */
  constructor(compiled: object) {
    super()
    const { version, syntax, templates } = (isObject(compiled) ? compiled : {}) as Partial<TemplateModule>
    if (typeof version !== 'number') {
      throw new TypeError(
        "ModuleLoader takes the default export of the module that `ampoule compile-templates` wrote: import templates from './templates.js'.",
      )
    }
    if (version !== MODULE_VERSION) {
      throw new TemplateError(
        `These templates were precompiled by another release, in version ${version} of the format, and this one runs version ${MODULE_VERSION}. Run \`ampoule compile-templates\` again`,
      )
    }
    this.#syntax = syntax ?? {}
    this.#templates = new Map(templates)
  }

  getSource(environment: EnvironmentView, name: string): TemplateSource {
    // As in a folder, `./a.html` and `/a.html` are `a.html`.
    const tidied = name.split('/').filter((segment) => segment !== '' && segment !== '.')
    const code = this.#templates.get(name) ?? this.#templates.get(tidied.join('/'))
    if (!code || IS_PRECOMPILING in environment) throw new TemplateNotFound(name)
    this.#warnOfOtherSyntax(environment as Partial<SyntaxOptions>)
    const found = { source: code.source, uptodate: () => true, [CODE]: code }
    return found
  }

  override listTemplates(): string[] {
    return [...this.#templates.keys()].sort()
  }

  #warnOfOtherSyntax(wanted: Partial<SyntaxOptions>): void {
    for (const name of SYNTAX_NAMES) {
      if (wanted[name] === DEFAULT_SYNTAX[name] || wanted[name] === this.#syntax[name]) continue
      warnOnce(
        `The option ${name} has no effect on templates that were precompiled without it. Run \`ampoule compile-templates\` again.`,
      )
    }
  }
}
