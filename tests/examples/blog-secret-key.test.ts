import { randomBytes } from 'node:crypto'
import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { createApp } from '../../examples/blog/app.js'
import { fileTree } from '../support/file-tree.js'

vi.mock('node:crypto', async (original) => {
  const crypto = await original<typeof import('node:crypto')>()
  return { ...crypto, randomBytes: vi.fn(crypto.randomBytes) }
})

test('a worker that loses the race for the first secret key uses that of the winner', () => {
  const instancePath = fileTree()
  // The rival gets in after this worker has seen that there is no key.
  vi.mocked(randomBytes).mockImplementationOnce(() => {
    writeFileSync(join(instancePath, 'secret-key'), 'the winner')
    return Buffer.from('the loser')
  })
  const app = createApp({ instancePath })
  onTestFinished(() => app.shutdown())
  expect(app.secretKey).toBe('the winner')
  expect(readdirSync(instancePath).filter((name) => name.startsWith('secret'))).toEqual(['secret-key'])
})
