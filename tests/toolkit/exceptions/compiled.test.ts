import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'

test('the compiled exceptions load, and are named by their reason phrase', () => {
  const built = new URL('../../../packages/toolkit/dist/exceptions/index.js', import.meta.url)
  const script = `import { NotFound } from '${built}'; process.stdout.write(new NotFound().name)`
  expect(String(execFileSync(process.execPath, ['--input-type=module', '--eval', script]))).toBe('Not Found')
})
