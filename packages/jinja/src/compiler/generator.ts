import { COMPILED_FUNCTION } from '../errors.js'
import type { Node, NodeNamed, Statement, Target } from '../syntax/nodes.js'
import { assignedNames, type Scope } from './scope.js'

/**
 * What the code for each kind of node is written with. That code can use the runtime's exports, `ctx` (the
 * render context), `out` (the text so far, or in a stream the `Output`), `line`, and the scratch variables `t` and `v`.
 */
export interface Generator {
  /** Whether printed values may have to go through the `finalize` option. */
  readonly finalizes: boolean
  /** The code of each block met so far. */
  readonly blocks: Map<string, string>
  /** The JavaScript for `node`. */
  code(node: Node, scope: Scope): string
  /** A JavaScript name that nothing else has. */
  newId(): string
  /** Whether the environment has this filter or test now. */
  knows(kind: 'filters' | 'tests', name: string): boolean
  /** Reports a syntax error. It returns if errors are being collected, and the code is then never used. */
  reject(message: string, node: Node): void
}

/** For some kinds of node, the function that writes its JavaScript. */
export type Writers = {
  readonly [Type in Node['type']]?: (node: NodeNamed<Type>, scope: Scope, generator: Generator) => string
}

/** A string as JavaScript. */
export function quote(text: string): string {
  return JSON.stringify(text)
}

/** The code that reads a variable. One from the context is looked up at each use, so unused ones cost nothing. */
export function readVariable(name: string, scope: Scope): string {
  const binding = scope.bindings.get(name)
  if (binding) {
    binding.used = true
    return binding.id
  }
  if (name === 'self') return 'ctx.blockReferences()'
  if (name === 'super' && scope.block !== undefined)
    return `ctx.blockReference(${quote(scope.block)}, level + 1)`
  if (name in Object.prototype) return `ctx.resolve(${quote(name)})`
  return `((t = ctx.data[${quote(name)}]) !== undefined ? t : ctx.global(${quote(name)}))`
}

/** The code that assigns `value` to `target`. `exported` is whether importers see a top-level name. */
export function assign(
  target: Target,
  value: string,
  scope: Scope,
  generator: Generator,
  exported = true,
): string {
  if (Array.isArray(target)) {
    const items = generator.newId()
    const parts = target.map((part, index) => assign(part, `${items}[${index}]`, scope, generator))
    return `const ${items} = unpack(${value}, ${target.length});\n${parts.join('')}`
  }
  if (typeof target !== 'string') {
    return `setAttribute(${readVariable(target.namespace, scope)}, ${quote(target.attribute)}, ${value});\n`
  }
  const assignment = `${scope.bindings.get(target)?.id} = ${value}`
  return scope.topLevel ? `ctx.assign(${quote(target)}, ${assignment}, ${exported});\n` : `${assignment};\n`
}

/**
 * Opens a scope for `body`, and gives the code that declares its variables. Those in `given` start as that
 * code's value. The rest start as the outer variable of their name, which they then hide.
 */
export function openScope(
  outer: Scope,
  body: Statement | undefined,
  generator: Generator,
  given: Iterable<readonly [name: string, code: string]> = [],
  traits: Partial<Scope> = {},
): [Scope, string] {
  const initial = new Map(given)
  for (const name of body ? assignedNames(body) : []) {
    if (!initial.has(name)) initial.set(name, readVariable(name, outer))
  }
  const bindings = new Map(outer.bindings)
  const scope = { ...outer, topLevel: false, ...traits, bindings }
  let declarations = ''
  for (const [name, code] of initial) {
    const id = generator.newId()
    bindings.set(name, { id, used: false, hidden: scope.topLevel })
    declarations += `let ${id} = ${code};\n`
  }
  return [scope, declarations]
}

/** The code for `body` in a scope of its own. */
export function scoped(body: Statement, outer: Scope, generator: Generator, traits?: Partial<Scope>): string {
  const [scope, declarations] = openScope(outer, body, generator, [], traits)
  return `{\n${declarations}${generator.code(body, scope)}}\n`
}

/** A function that runs `code`, and marks errors with their line. It returns what it printed, unless it is streamed. */
export function templateFunction(parameters: string, code: string, line: number, scope: Scope): string {
  const within = scope.within === undefined ? '' : `, ${quote(scope.within)}`
  const start = scope.isStreamed
    ? `function* ${COMPILED_FUNCTION}(${parameters}, out) {\nlet`
    : `function ${COMPILED_FUNCTION}(${parameters}) {\nlet out = "",`
  return `${start} line = ${line}, t, v;
try {
${code}${scope.isStreamed ? '' : 'return out;\n'}} catch (error) { throw locate(error, origin, line${within}); }
}`
}

/** The code that prints the string that `text` gives. */
export function print(text: string, scope: Scope): string {
  return scope.isStreamed ? `out.write(${text});\n` : `out += ${text};\n`
}

/** The code that prints by calling a `templateFunction`, or a method of the context that calls one. */
export function printBy(callee: string, args: string, scope: Scope): string {
  return scope.isStreamed ? `yield* ${callee}(${args}, out);\n` : `out += ${callee}(${args});\n`
}

/** The code for the `CallSite` that filters and macros are given. */
export function callSite(scope: Scope): string {
  return `(${scope.autoescape} ? ctx.escaping : ctx.verbatim)`
}

/** `statement`, which is skipped where a child template's text outside its blocks is dropped. */
export function unlessExtended(statement: string, scope: Scope): string {
  return scope.yieldsToParent ? `if (!parent) ${statement}` : statement
}
