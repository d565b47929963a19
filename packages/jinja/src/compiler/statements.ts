import { COMPILED_FUNCTION } from '../errors.js'
import type { Expression, NodeNamed, Statement } from '../syntax/nodes.js'
import {
  assign,
  callSite,
  type Generator,
  openScope,
  print,
  printBy,
  quote,
  scoped,
  templateFunction,
  unlessExtended,
  type Writers,
} from './generator.js'
import { type Scope, targetNames } from './scope.js'

/** The JavaScript for output, conditions, assignments, loops and macros. */
export const STATEMENTS: Writers = {
  Body: (node, scope, generator) => node.children.map((child) => generator.code(child, scope)).join(''),
  Text: (node, scope) => unlessExtended(print(quote(node.value), scope), scope),

  Output({ value }, scope, generator) {
    let code = generator.code(value, { ...scope, printed: value })
    if (generator.finalizes) code = `(t = ${code}, finalize ? finalize(t, ${callSite(scope)}) : t)`
    return unlessExtended(print(`(${scope.autoescape} ? toHtml : toText)(${code})`, scope), scope)
  },

  If(node, outer, generator) {
    const scope = { ...outer, conditional: true }
    const otherwise = node.otherwise ? ` else {\n${generator.code(node.otherwise, scope)}}` : ''
    return `if (isTruthy(${generator.code(node.test, scope)})) {\n${generator.code(node.body, scope)}}${otherwise}\n`
  },

  Set: (node, scope, generator) => assign(node.target, generator.code(node.value, scope), scope, generator),
  Do: (node, scope, generator) => `${generator.code(node.value, scope)};\n`,
  CallBlock: ({ value }, scope, generator) =>
    print(`toText(${generator.code(value, { ...scope, printed: value })})`, scope),

  SetBlock(node, scope, generator) {
    const value = `(${scope.autoescape} ? markIf(true, ${blockText(node.value, 'v', scope)}) : v)`
    const code = `v = ${generator.code(node.value, scope)};\n${assign(node.target, value, scope, generator)}`
    return withCaptured(node, scope, generator, code)
  },

  FilterBlock(node, scope, generator) {
    const code = print(blockText(node.value, generator.code(node.value, scope), scope), scope)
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
    const nesting = `depth, ${recurse}, ${scope.isStreamed}`
    const loop = writeLoop(node, 'items', nesting, { ...scope, inLoop: false }, generator)
    const definition = `const ${recurse} = ${templateFunction('items, depth', loop, node.line, scope)};\n`
    return definition + printBy(recurse, `${items}, 0`, scope)
  },

  Jump(node, scope, generator) {
    if (!scope.inLoop) generator.reject(`${node.keyword} is outside a loop`, node)
    return `${node.keyword};\n`
  },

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
  const [empty, text] = scope.isStreamed ? ['new Output()', 'out.text'] : ['""', 'out']
  return `{ let captured;
{ let out = ${empty};
${scoped(body, scope, generator, { yieldsToParent: false })}captured = markIf(${scope.autoescape}, ${text}); }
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
  const [cursor, loop] = [generator.newId(), generator.newId()]
  const given = [...unset(names), ['loop', loop] as const]
  const [scope, declarations] = openScope(outer, node.body, generator, given, { inLoop: true })
  const open = outer.isStreamed ? 'openStreamedCursor' : 'openCursor'
  const start = `const ${cursor} = ${open}(${items}, ${writeLoopFilter(node, outer, generator)});
const ${loop} = new Loop(${cursor}, ${nesting});\n`
  const body =
    declarations + assign(node.target, `${cursor}.item`, scope, generator) + generator.code(node.body, scope)
  const otherwise = node.otherwise
    ? `if (${cursor}.index < 0) ${scoped(node.otherwise, outer, generator)}`
    : ''
  if (!outer.isStreamed)
    return `${start}while (line = ${node.line}, ${cursor}.advance()) {\n${body}}\n${otherwise}`
  return `${start}try {
if (${cursor}.mayBeSlow) yield "iterator";
while (line = ${node.line}, ${cursor}.isAsync && (yield* ${cursor}.readAhead(1)), ${cursor}.advance()) {
if (out.isFull) yield "full";
${body}}
} finally { if (readsIterator(${cursor})) yield* ${cursor}.close(); }
${otherwise}`
}

function writeLoopFilter({ target, filter }: NodeNamed<'For'>, outer: Scope, generator: Generator): string {
  if (!filter) return 'undefined'
  const [scope, declarations] = openScope(outer, undefined, generator, unset(targetNames(target)), {
    isStreamed: false,
  })
  const assigned = assign(target, 'item', scope, generator)
  return `function ${COMPILED_FUNCTION}(item) { let t, v;\n${declarations}${assigned}return isTruthy(${generator.code(filter, scope)}); }`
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
    within: name === 'caller' ? 'a call block' : `macro ${name}`,
  })
  const defaults = parameters.map(({ name: parameter, fallback }, index) =>
    fallback
      ? `if (!(${index} in values)) ${assign(parameter, generator.code(fallback, scope), scope, generator)}`
      : '',
  )
  const code = declarations + defaults.join('') + generator.code(body, scope)
  const accepted = extras.filter((extra) => scope.bindings.get(extra)?.used)
  const signature = `${quote(name)}, ${JSON.stringify(names)}, ${JSON.stringify(accepted)}`
  const run = templateFunction('values, caller, varargs, kwargs', code, line, scope)
  return `defineMacro(${signature}, ${callSite(scope)}, ${scope.isStreamed}, ${run})`
}
