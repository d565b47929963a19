import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { project, runCommand } from '../support/command.js'
import { fileTree } from '../support/file-tree.js'
import { describeExports } from './surface.js'

const PREFACE = `Everything that users may rely on. A line that changes or goes may break their code.
After a deliberate change: npm test -- tests/house/surface --update
`

/** The first column of a section of a command's help. */
function listed(help, heading) {
  const [, section = ''] = new RegExp(`^${heading}:\\n((?: .*\\n)+)`, 'm').exec(help) ?? []
  return [...section.matchAll(/^ {2}(\S+(?: \S+)*)/gm)].map(([, term]) => term)
}

async function describeCommand(cwd, words = []) {
  const { stdout, exitCode } = await runCommand(cwd, [...words, '--help'])
  expect(exitCode).toBe(0)
  const lines = [['ampoule', ...words].join(' '), ...listed(stdout, 'Options').map((flag) => `  ${flag}`)]
  for (const [name] of listed(stdout, 'Commands').map((term) => term.split(' '))) {
    if (name !== 'help') lines.push(...(await describeCommand(cwd, [...words, name])))
  }
  return lines
}

test('the public surface is the one on record', async () => {
  const lines = [
    PREFACE,
    ...describeExports(),
    '# The command line\n',
    ...(await describeCommand(project())),
    '',
  ]
  await expect(lines.join('\n')).toMatchFileSnapshot('surface.txt')
}, 120_000)

describe('the record', () => {
  const TYPES = `interface Options { limit?: number }
    export declare class Reader { read(options: Options): string }
    export declare function open(path: string): Reader
    export type Mode = 'r' | 'w'`

  function recordOf(types) {
    const folder = fileTree({ 'index.d.ts': `${types}\nexport {}` })
    return describeExports([{ name: 'sample', types: join(folder, 'index.d.ts') }], folder)
  }

  test.each([
    ['a parameter', 'path: string', 'path: URL'],
    ["a method's result", '): string', '): unknown'],
    ['a union', " | 'w'", ''],
    ['a type that is not exported', 'limit?', 'limit'],
  ])('shows a change to %s', (_, before, after) => {
    expect(recordOf(TYPES.replace(before, after))).not.toEqual(recordOf(TYPES))
  })

  test('ignores comments and layout', () => {
    expect(recordOf(TYPES.replace('read(', '\n/** Reads. */\nread('))).toEqual(recordOf(TYPES))
  })
})
