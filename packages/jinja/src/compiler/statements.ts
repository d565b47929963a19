import type { Expression, NodeNamed, Statement } from '../syntax/nodes.js'
import {
  assign,
  callSite,
  functionBody,
  type Generator,
  openScope,
  quote,
  scoped,
  unlessExtended,
  type Writers,
} from './generator.js'
import { type Scope, targetNames } from './scope.js'

/** The JavaScript for output, conditions, assignments, loops and macros. */
export const STATEMENTS: Writers = {
  Body: (node, scope, generator) => node.children.map((child) => generator.code(child, scope)).join(''),
  Text: (node, scope) => unlessExtended(`out += ${quote(node.value)};\n`, scope),
  Output: (node, scope, generator) =>
    unlessExtended(
      `out += (${scope.autoescape} ? toHtml : toText)(${generator.code(node.value, scope)});\n`,
      scope,
    ),

  If(node, outer, generator) {
    const scope = { ...outer, conditional: true }
    const otherwise = node.otherwise ? ` else {\n${generator.code(node.otherwise, scope)}}` : ''
    return `if (isTruthy(${generator.code(node.test, scope)})) {\n${generator.code(node.body, scope)}}${otherwise}\n`
  },

  Set: (node, scope, generator) => assign(node.target, generator.code(node.value, scope), scope, generator),
  Do: (node, scope, generator) => `${generator.code(node.value, scope)};\n`,
  CallBlock: (node, scope, generator) => `out += toText(${generator.code(node.value, scope)});\n`,

  SetBlock(node, scope, generator) {
    const value = `(${scope.autoescape} ? markIf(true, ${blockText(node.value, 'v', scope)}) : v)`
    const code = `v = ${generator.code(node.value, scope)};\n${assign(node.target, value, scope, generator)}`
    return withCaptured(node, scope, generator, code)
  },

  FilterBlock(node, scope, generator) {
    const code = `out += ${blockText(node.value, generator.code(node.value, scope), scope)};\n`
    return withCaptured(node, scope, generator, code)
  },

  With({ assignments, body }, outer, generator) {
    const names = assignments.flatMap(([target]) => targetNames(target))
    const [scope, declarations] = openScope(outer, body, generator, unset(names))
    const assigned = assignments.map(([target, value]) =>
      assign(target, generator.code(value, outer), scope, generator),
    )
    return `{\n${declarations}${assigned.join('')}${generator.code(body, scope)}}\n`
  },

  Autoescape(node, scope, generator) {
    const autoescape = generator.newId()
    const declaration = `const ${autoescape} = isTruthy(${generator.code(node.value, scope)});\n`
    return declaration + scoped(node.body, scope, generator, { autoescape })
  },

  For(node, scope, generator) {
    const items = generator.code(node.items, scope)
    if (!node.recursive) return writeLoop(node, items, '0', scope, generator)
    const recurse = generator.newId()
    const loop = writeLoop(node, 'items', `depth, ${recurse}`, { ...scope, inLoop: false }, generator)
    return `const ${recurse} = (items, depth) => ${functionBody(loop, node.line)};
out += ${recurse}(${items}, 0);\n`
  },

  Jump: (node, scope, generator) =>
    scope.inLoop ? `${node.keyword};\n` : generator.reject(`${node.keyword} is outside a loop`, node),

  Macro: (node, scope, generator) =>
    assign(node.name, writeMacro(node.name, node, scope, generator), scope, generator),
  Caller: (node, scope, generator) => writeMacro('caller', node, scope, generator),
}

function unset(names: string[]): [string, string][] {
  return names.map((name) => [name, 'undefined'])
}

/**
 * The code for the text of a filtered block, whose result is `value`. Jinja trusts it, since the body was
 * escaped. But `striptags` undoes that escaping, so we escape after it.
 */
function blockText(filters: Expression, value: string, scope: Scope): string {
  const unescapes = (node: Expression): boolean =>
    node.type === 'Filter' && (node.name === 'striptags' || unescapes(node.target))
  return unescapes(filters) ? `(${scope.autoescape} ? toHtml : toText)(${value})` : `toText(${value})`
}

/** Renders a tag's body into `captured`, then runs `code`. */
function withCaptured(
  { body, line }: { body: Statement; line: number },
  scope: Scope,
  generator: Generator,
  code: string,
): string {
  return `{ let captured;
{ let out = "";
${scoped(body, scope, generator, { yieldsToParent: false })}captured = markIf(${scope.autoescape}, out); }
line = ${line}; ${code}}\n`
}

function writeLoop(
  node: NodeNamed<'For'>,
  items: string,
  nesting: string,
  outer: Scope,
  generator: Generator,
): string {
  const names = targetNames(node.target)
  if (names.includes('loop')) generator.reject("A loop's variable can't be named loop", node)
  const loop = generator.newId()
  const given = [...unset(names), ['loop', loop] as const]
  const [scope, declarations] = openScope(outer, node.body, generator, given, { inLoop: true })
  const otherwise = node.otherwise
    ? `if (${loop}.index0 < 0) ${scoped(node.otherwise, outer, generator)}`
    : ''
  return `const ${loop} = new Loop(toList(${items}), ${writeLoopFilter(node, outer, generator)}, ${nesting});
while (line = ${node.line}, Loop.advance(${loop})) {
${declarations}${assign(node.target, `Loop.current(${loop})`, scope, generator)}${generator.code(node.body, scope)}}
${otherwise}`
}

function writeLoopFilter({ target, filter }: NodeNamed<'For'>, outer: Scope, generator: Generator): string {
  if (!filter) return 'undefined'
  const [scope, declarations] = openScope(outer, undefined, generator, unset(targetNames(target)))
  const assigned = assign(target, 'item', scope, generator)
  return `(item) => { let t, v;\n${declarations}${assigned}return isTruthy(${generator.code(filter, scope)}); }`
}

function writeMacro(
  name: string,
  { parameters, body, line }: NodeNamed<'Macro' | 'Caller'>,
  outer: Scope,
  generator: Generator,
): string {
  const names = parameters.map((parameter) => parameter.name)
  const extras = ['caller', 'varargs', 'kwargs'].filter((extra) => !names.includes(extra))
  const given = [
    ...names.map((parameter, index) => [parameter, `values[${index}]`] as const),
    ...extras.map((extra) => [extra, extra] as const),
  ]
  const [scope, declarations] = openScope(outer, body, generator, given, {
    inLoop: false,
    yieldsToParent: false,
  })
  const defaults = parameters.map(({ name: parameter, fallback }, index) =>
    fallback
      ? `if (!(${index} in values)) ${assign(parameter, generator.code(fallback, scope), scope, generator)}`
      : '',
  )
  const code = functionBody(declarations + defaults.join('') + generator.code(body, scope), line)
  const accepted = extras.filter((extra) => scope.bindings.get(extra)?.used)
  const signature = `${quote(name)}, ${JSON.stringify(names)}, ${JSON.stringify(accepted)}`
  return `defineMacro(${signature}, ${callSite(scope)}, (values, caller, varargs, kwargs) => ${code})`
}
