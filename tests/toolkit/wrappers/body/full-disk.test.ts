import { spawnSync } from 'node:child_process'
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from '../../../support/bodies.js'

const SAVE = `
  import { FileStorage } from '@ampoule/toolkit'
  process.on('SIGXFSZ', () => {})
  for (const path of process.argv.slice(1))
    await new FileStorage('x'.repeat(100_000)).save(path).catch((error) => console.log(error.code))`

// A limit on the size of files fails a write half-way, as a full disk does.
test.skipIf(process.platform === 'win32')(
  'a save that fails half-way leaves no file, and keeps an old one',
  () => {
    const folder = scratchFolder()
    const paths = ['new', 'old', 'link'].map((name) => join(folder.path, name))
    writeFileSync(paths[1], 'old')
    symlinkSync('target', paths[2])
    const node = [process.execPath, '--input-type=module', '--eval', SAVE, ...paths]
    const { stdout } = spawnSync('sh', ['-c', 'ulimit -f 8 && exec "$@"', 'sh', ...node], {
      cwd: import.meta.dirname,
      encoding: 'utf8',
    })
    expect(stdout).toBe('EFBIG\n'.repeat(3))
    expect([folder.list().sort(), readFileSync(paths[1], 'utf8')]).toEqual([['link', 'old'], 'old'])
  },
)
