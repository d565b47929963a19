import { readdirSync } from 'node:fs'
import { join, posix } from 'node:path'
import { SyntaxKind } from 'typescript/ast'
import { withProgram } from './repository.js'

/** Every import in the source under `folder`. `to` is a path from the folder if `isLocal`, or else a package. */
export function readImports(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.ts'))
  return withProgram(
    files.map((file) => join(folder, file)),
    (program) =>
      files.sort().flatMap((from) => {
        const source = program.getSourceFile(join(folder, from))
        const required = [...source.text.matchAll(/(?<![.#\w])require\('([^']+)'\)/g)]
        return [
          ...source.imports.map(({ text, parent }) => edge(from, text, isTypeOnly(parent))),
          ...required.map(([, specifier]) => edge(from, specifier, false)),
        ].filter(({ to }) => !to.endsWith('.json'))
      }),
  )
}

function edge(from, specifier, isTypeOnly) {
  const isLocal = specifier.startsWith('.')
  const to = isLocal ? posix.join(posix.dirname(from), specifier).replace(/\.js$/, '.ts') : specifier
  return { from, to, isLocal, isTypeOnly }
}

/** `import { type A }` is not: it still loads the module. */
function isTypeOnly(node) {
  return (
    node.kind === SyntaxKind.LiteralType ||
    node.isTypeOnly === true ||
    node.importClause?.phaseModifier === SyntaxKind.TypeKeyword
  )
}

/** What breaks the order of `layers`, lowest first, type imports included. Parts that share a layer may not import each other. */
export function layerFaults(imports, layers) {
  const parts = layers.flat().sort((a, b) => b.length - a.length)
  const partOf = (file) => parts.find((part) => file === part || file.startsWith(`${part}/`))
  const height = (file) => layers.findIndex((layer) => layer.includes(partOf(file)))
  const local = imports.filter(({ isLocal }) => isLocal)
  const files = new Set([...imports.map(({ from }) => from), ...local.map(({ to }) => to)])
  return [
    ...[...files].filter((file) => !partOf(file)).map((file) => `${file} is in no layer`),
    ...local
      .filter(({ from, to }) => partOf(from) && partOf(from) !== partOf(to))
      .filter(({ from, to }) => height(to) >= height(from))
      .map(({ from, to }) => `${from} imports ${to}, which is not below it`),
  ]
}

/** The cycles among the imports that remain at run time. */
export function cycles(imports) {
  const edges = imports.filter(({ isLocal, isTypeOnly }) => isLocal && !isTypeOnly)
  const found = []
  const finished = new Set()
  function visit(file, trail) {
    if (trail.includes(file)) found.push([...trail.slice(trail.indexOf(file)), file].join(' > '))
    else if (!finished.has(file)) {
      for (const { from, to } of edges) if (from === file) visit(to, [...trail, file])
      finished.add(file)
    }
  }
  for (const { from } of edges) visit(from, [])
  return found
}

/** Each group of files that all reach each other, type imports included, as a sorted list. */
export function circles(imports) {
  const targets = new Map()
  for (const { from, to, isLocal } of imports)
    if (isLocal) targets.set(from, [...(targets.get(from) ?? []), to])
  const reached = new Map()
  for (const [file, direct] of targets) {
    const found = new Set(direct)
    // The loop also visits what it adds.
    for (const next of found) for (const to of targets.get(next) ?? []) found.add(to)
    reached.set(file, found)
  }
  return [...reached]
    .map(([file, found]) => [file, [...found].filter((other) => reached.get(other)?.has(file)).sort()])
    .filter(([file, circle]) => circle[0] === file)
    .map(([, circle]) => circle)
}

/**
 * The imports, of types too, that reach another package by any name but `publicNames`. With `foldersApart`, each top
 * folder counts as a package.
 */
export function privateImports(imports, publicNames, foldersApart) {
  const isAllowed = ({ from, to, isLocal }) => {
    if (!isLocal) return !/^@?ampoule(\/|$)/.test(to) || publicNames.includes(to)
    // What loads a package's libraries on first use is shared by all its folders.
    if (to === 'libraries.ts' || to === 'lazy.ts') return true
    return foldersApart ? to.startsWith(`${from.split('/')[0]}/`) : !to.startsWith('../')
  }
  return imports.filter((edge) => !isAllowed(edge)).map(({ from, to }) => `${from} imports ${to}`)
}
