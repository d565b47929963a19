import { join } from 'node:path'
import { SymbolFlags } from 'typescript/sync'
import { ENTRY_POINTS, ROOT, withProgram } from './repository.js'

const KINDS = [
  [SymbolFlags.Class, 'class'],
  [SymbolFlags.Function, 'function'],
  [SymbolFlags.Variable, 'const'],
  [SymbolFlags.Interface, 'interface'],
  [SymbolFlags.TypeAlias, 'type'],
]

const byName = (a, b) => (a.name < b.name ? -1 : Number(a.name > b.name))

/** Every export of every entry point, with its members, read from the built declarations. */
export function describeExports() {
  const files = ENTRY_POINTS.map(({ types }) => types)
  return withProgram(files, (program) => {
    const { checker } = program.getProject()
    const entries = ENTRY_POINTS.map(({ name, types }) => ({
      name,
      exports: exportsOf(checker, program.getSourceFile(types)),
    }))
    const all = entries.flatMap(({ exports }) => exports.map(({ symbol }) => symbol))
    const homeOf = (symbol) => entries.find(({ exports }) => exports.some((one) => one.symbol === symbol))

    return entries.flatMap((entry) => [
      `# ${entry.name}\n`,
      ...entry.exports.flatMap(({ name, symbol }) => {
        const title = `${KINDS.find(([flag]) => symbol.flags & flag)[1]} ${name}`
        const home = homeOf(symbol)
        return home === entry ? describe(checker, title, symbol, all) : `${title}, from ${home.name}`
      }),
      '',
    ])
  })
}

function exportsOf(checker, file) {
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(file))
    .map((symbol) => ({
      name: symbol.name,
      symbol: checker.getMergedSymbol(
        symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
      ),
    }))
    .sort(byName)
}

/** A member that comes from another export is listed there. One from a base that is not exported is listed here. */
function describe(checker, title, symbol, exported) {
  if (!(symbol.flags & SymbolFlags.Type)) return [title]
  const type = checker.getDeclaredTypeOfSymbol(symbol)
  const bases = type.isClassOrInterface() ? checker.getBaseTypes(type).map((base) => base.getSymbol()) : []
  const publicBases = bases.filter((base) => exported.includes(base) || (base && !isOurs(base)))
  const inherited = (typeOf) => publicBases.flatMap((base) => checker.getPropertiesOfType(typeOf(base)))

  const list = (typeOf, prefix) => {
    const known = new Set(inherited(typeOf).map(({ name }) => name))
    return checker
      .getPropertiesOfType(typeOf(symbol))
      .filter((member) => isOurs(member) && !member.name.startsWith('#') && !known.has(member.name))
      .map((member) => `  ${prefix}${nameOf(member)}`)
      .sort()
  }
  const heritage = publicBases.map(({ name }) => name).filter((name) => !name.startsWith('__'))
  return [
    heritage.length ? `${title} extends ${heritage.join(', ')}` : title,
    ...(symbol.flags & SymbolFlags.Class ? list((one) => checker.getTypeOfSymbol(one), 'static ') : []),
    ...list((one) => checker.getDeclaredTypeOfSymbol(one), ''),
  ]
}

function isOurs({ declarations }) {
  const packages = join(ROOT, 'packages').toLowerCase()
  return declarations.some(({ path }) => path.toLowerCase().startsWith(packages) && path.includes('/dist/'))
}

function nameOf({ name, flags }) {
  const readable = name.replace(/^__@(\w+)@\d+$/, '[$1]')
  return `${readable}${flags & SymbolFlags.Optional ? '?' : ''}${flags & SymbolFlags.Method ? '()' : ''}`
}
