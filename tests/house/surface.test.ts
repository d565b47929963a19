import { expect, test } from 'vitest'
import { project, runCommand } from '../support/command.js'
import { describeExports } from './surface.js'

const PREFACE = `Everything that users may rely on. Changing or removing a line here breaks their code.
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
