import { expect, test } from 'vitest'
import { manifest } from './repository.js'

const root = manifest('.')
const framework = manifest('packages/framework')
const toolkit = manifest('packages/toolkit')

test.each(['name', 'version', 'engines', 'exports', 'bin', 'dependencies', 'peerDependencies'])(
  "the root package, which a git URL installs, has the framework's %s",
  (field) => {
    expect(JSON.parse(JSON.stringify(root[field]).replaceAll('./packages/framework/', './'))).toEqual(
      framework[field],
    )
  },
)

test('the framework depends on this version of the toolkit', () => {
  expect(framework.dependencies['@ampoule/toolkit']).toBe(toolkit.version)
})

test('the libraries whose internals we use are pinned', () => {
  expect(toolkit.dependencies.busboy).toMatch(/^\d+\.\d+\.\d+$/)
  expect(framework.dependencies['@11ty/nunjucks']).toMatch(/^\d+\.\d+\.\d+$/)
})

// Without one of its own, pnpm gives a package the newest types to meet its peer dependency.
test('the build and the type check use the same types of Node', () => {
  for (const { devDependencies } of [toolkit, framework])
    expect(devDependencies['@types/node']).toBe(root.devDependencies['@types/node'])
})
