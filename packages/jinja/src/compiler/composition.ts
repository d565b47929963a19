import type { NodeNamed, Statement } from '../syntax/nodes.js'
import {
  assign,
  type Generator,
  openScope,
  printBy,
  quote,
  scoped,
  templateFunction,
  unlessExtended,
  type Writers,
} from './generator.js'
import { outermostScope, type Scope } from './scope.js'

/** The JavaScript for a whole template, and for the tags that join it to others. */
export const COMPOSITION: Writers = {
  Root(node, outer, generator) {
    const [scope, declarations] = openScope(outer, node, generator, [], { topLevel: true })
    const body = node.children.map((child) => generator.code(child, scope)).join('')
    const parent = `if (parent) { line = parentLine; ${printBy('parent.root', 'ctx', scope)}}\n`
    const root = templateFunction('ctx', `let parent, parentLine;\n${declarations}${body}${parent}`, 1, scope)
    const blocks = [...generator.blocks].map(([name, block]) => `[${quote(name)}, ${block}]`)
    return `return { root: ${root},\nblocks: new Map([${blocks.join(',\n')}]) };`
  },

  Extends(node, scope, generator) {
    if (!scope.topLevel) generator.reject('extends must be at the top level of a template', node)
    return `parent = ctx.extend(${generator.code(node.template, scope)}, parent); parentLine = line;\n`
  },

  Block(node, scope, generator) {
    if (generator.blocks.has(node.name)) generator.reject(`The block ${node.name} is defined twice`, node)
    if (node.required && !isBlank(node.body)) generator.reject('A required block must be empty', node)
    // Reserved first, so that a block of the same name inside this one is noticed.
    generator.blocks.set(node.name, '')
    const inner = outermostScope(scope.isStreamed, { block: node.name, within: `block ${node.name}` })
    const body = scoped(node.body, inner, generator)
    generator.blocks.set(node.name, templateFunction('ctx, level', body, node.line, inner))

    const context = node.scoped ? `ctx.withLocals(${locals(scope)})` : 'ctx'
    const code = printBy(`${context}.renderBlock`, `${quote(node.name)}, ${node.required}`, scope)
    return unlessExtended(code, scope)
  },

  Include(node, scope, generator) {
    const template = generator.code(node.template, scope)
    return printBy(
      'ctx.include',
      `${template}, ${node.withContext ? locals(scope) : '{}'}, ${node.ignoreMissing}`,
      scope,
    )
  },

  Import: (node, scope, generator) =>
    assign(node.alias, importOf(node, scope, generator), scope, generator, false),

  FromImport(node, scope, generator) {
    const module = generator.newId()
    const assignments = node.names.map(([name, alias]) =>
      assign(alias, `getItem(${module}, ${quote(name)})`, scope, generator, false),
    )
    return `const ${module} = ${importOf(node, scope, generator)};\n${assignments.join('')}`
  },
}

function importOf(node: NodeNamed<'Import' | 'FromImport'>, scope: Scope, generator: Generator): string {
  const args = `${generator.code(node.template, scope)}, ${node.withContext ? locals(scope) : 'undefined'}`
  return scope.isStreamed ? `(yield* ctx.streamImport(${args}))` : `ctx.import(${args})`
}

/** The code for the variables that another template, or a scoped block, is given. */
function locals(scope: Scope): string {
  const visible = [...scope.bindings].filter(([, binding]) => !binding.hidden)
  return `{ ...ctx.data, ${visible.map(([name, { id }]) => `${quote(name)}: ${id}`)} }`
}

function isBlank(statement: Statement): boolean {
  if (statement.type === 'Body') return statement.children.every(isBlank)
  return statement.type === 'Text' && statement.value.trim() === ''
}
