import { join } from 'node:path'
import { SyntaxKind } from 'typescript/ast'
import { SymbolFlags } from 'typescript/sync'
import { ENTRY_POINTS, ROOT, withProgram } from './repository.js'

const byName = (a, b) => (a.name < b.name ? -1 : Number(a.name > b.name))

const TYPES = SymbolFlags.Class | SymbolFlags.Interface | SymbolFlags.TypeAlias

/**
 * Every export of `entryPoints` with its signatures and members, read from the built declarations. The unexported types
 * that those mention follow, since a change to one of them changes what users can write too.
 */
export function describeExports(entryPoints = ENTRY_POINTS, folder = join(ROOT, 'packages')) {
  return withProgram(
    entryPoints.map(({ types }) => types),
    (program) => {
      const { checker } = program.getProject()
      const original = (symbol) =>
        checker.getMergedSymbol(symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)
      const isOurs = ({ path }) =>
        path.toLowerCase().startsWith(folder.toLowerCase()) && !path.includes('/node_modules/')
      const declarationsOf = (symbol) => symbol.declarations.filter(isOurs).map((handle) => handle.resolve())

      const mentioned = new Set()
      function noteMentions(node) {
        const symbol = node.kind === SyntaxKind.Identifier && checker.getSymbolAtLocation(node)
        const target = symbol && original(symbol)
        const counts = target && (target.flags & TYPES || node.parent.kind === SyntaxKind.TypeQuery)
        if (
          counts &&
          target.declarations.some(isOurs) &&
          !(target.flags & SymbolFlags.FunctionScopedVariable)
        )
          mentioned.add(target)
        node.forEachChild((child) => void noteMentions(child))
      }
      const describe = (symbol) =>
        declarationsOf(symbol).flatMap((node) => {
          noteMentions(node)
          return linesOf(node)
        })

      const homes = new Map()
      const lines = entryPoints.flatMap((entry) => [
        `# ${entry.name}\n`,
        ...checker
          .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry.types)))
          .sort(byName)
          .flatMap((exported) => {
            const symbol = original(exported)
            const home = homes.get(symbol)
            if (home) return `${exported.name}, from ${home}`
            homes.set(symbol, entry.name)
            return [
              ...(symbol.name === exported.name ? [] : [`${exported.name}, which is:`]),
              ...describe(symbol),
            ]
          }),
        '',
      ])

      // Describing one may mention more, which the iterator then reaches.
      const unexported = []
      for (const symbol of mentioned) {
        if (!homes.has(symbol)) unexported.push({ name: symbol.name, lines: describe(symbol) })
      }
      return [
        ...lines,
        '# Types that are mentioned above, but not exported\n',
        ...unexported.sort(byName).flatMap(({ lines }) => lines),
        '',
      ]
    },
  )
}

/** A declaration on one line. A class or an interface gets a line for each member, in the order of their names. */
function linesOf(node) {
  const { text } = node.getSourceFile()
  const slice = (start, end) =>
    text
      .slice(start, end)
      .replace(/\/\*\*.*?\*\//gs, '')
      .replace(/\s+/g, ' ')
      .replace(/import\(['"][^'"]*['"]\)\./g, '')
      .replace(/^ ?(export )?(declare )?|[;{] ?$/g, '')
      .trim()
  if (node.kind === SyntaxKind.VariableDeclaration) return [`const ${slice(node.pos, node.end)}`]
  if (!node.members) return [slice(node.pos, node.end)]
  const members = node.members
    .map((member) => ({ name: member.name?.text ?? '', line: slice(member.pos, member.end) }))
    .filter(({ line }) => !/^(#private|private )/.test(line))
  return [slice(node.pos, node.members.pos), ...members.sort(byName).map(({ line }) => `  ${line}`)]
}
