import { expect, test } from 'vitest'
import { manifest } from './repository.js'

const root = manifest('.')
const framework = manifest('packages/framework')
const jinja = manifest('packages/jinja')
const toolkit = manifest('packages/toolkit')

test.each(['name', 'version', 'engines', 'exports', 'bin'])(
  "the root package, which a git URL installs, has the framework's %s",
  (field) => {
    expect(JSON.parse(JSON.stringify(root[field]).replaceAll('./packages/framework/', './'))).toEqual(
      framework[field],
    )
  },
)

test('the root package depends on what the packages inside it do', () => {
  expect(root.dependencies).toEqual({ ...toolkit.dependencies, ...framework.dependencies })
  for (const field of ['peerDependencies', 'peerDependenciesMeta']) {
    const { '@ampoule/toolkit': _, ...others } = framework[field]
    expect(root[field] ?? {}).toEqual(others)
  }
})

test('no package depends on a name of ours, which a stranger could publish', () => {
  const names = [root, framework, toolkit, jinja].flatMap(({ dependencies }) => Object.keys(dependencies))
  expect(names.filter((name) => /^@?ampoule/.test(name))).toEqual([])
  expect(framework.peerDependenciesMeta['@ampoule/toolkit']).toEqual({ optional: true })
})

test('the packages have one version', () => {
  const versions = [toolkit.version, jinja.version, framework.peerDependencies['@ampoule/toolkit']]
  expect(versions).toEqual(versions.map(() => root.version))
})

test('the libraries whose internals we use are pinned', () => {
  expect(toolkit.dependencies.busboy).toMatch(/^\d+\.\d+\.\d+$/)
})

// Without one of its own, pnpm gives a package the newest types to meet its peer dependency.
test('the build and the type check use the same types of Node', () => {
  for (const { devDependencies } of [toolkit, jinja, framework])
    expect(devDependencies['@types/node']).toBe(root.devDependencies['@types/node'])
})
