import { beforeAll, describe, expect, test, vi } from 'vitest'
import { INSTALL_TIMEOUT, pack, runTool, scratchFolder } from './installing.js'

vi.setConfig({ testTimeout: 180_000 })

describe.each(['packages/toolkit', 'packages/jinja', 'packages/framework', '.'])(
  'the tarball of %s',
  (folder) => {
    const scratch = scratchFolder()
    let tarball = ''

    beforeAll(async () => {
      tarball = await pack(folder, scratch)
    }, INSTALL_TIMEOUT)

    test('passes publint', async () => {
      expect(await runTool(scratch, 'publint', 'run', tarball, '--strict', '--level', 'warning')).toContain(
        'All good',
      )
    })

    test('passes arethetypeswrong', async () => {
      const args = [tarball, '--profile', 'esm-only', '--no-definitely-typed', '--format', 'json']
      // It installs no peer, so it can't follow the framework's `#toolkit`. The root's tarball has the same files.
      if (folder === 'packages/framework') args.push('--ignore-rules', 'internal-resolution-error')
      const { analysis } = JSON.parse(await runTool(scratch, 'attw', ...args))
      // It fails on any problem, but is content with a package that has no types at all.
      expect(analysis.types).toEqual({ kind: 'included' })
    })
  },
)
