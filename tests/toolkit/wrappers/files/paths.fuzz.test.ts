import { symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'
import {
  createEnviron,
  FileCache,
  NotFound,
  Response,
  safeJoin,
  secureFilename,
  sendFromDirectory,
  sharedData,
} from '@ampoule/toolkit'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { ageFiles, fileTree } from '../../../support/file-tree.js'
import { outcomes } from '../../../support/outcomes.js'
import { check } from '../../../support/property.js'

const PIECES = [
  '..',
  '.',
  '/',
  '//',
  '../',
  '\\',
  '\0',
  '%2e',
  '%2f',
  '%5c',
  '%00',
  '%',
  ' ',
  'C:',
  '。',
  '／',
  '\ud800',
]
const NAMES = ['a.txt', 'sub/', 'out/', 'secret.txt', 'public/', 'public-not/', 'con', 'x'.repeat(300)]
const piece = fc.oneof(
  { weight: 9, arbitrary: fc.constantFrom(...PIECES, ...NAMES) },
  fc.string({ unit: 'binary', maxLength: 3 }),
)
const path = fc.array(piece, { maxLength: 7 }).map((pieces) => pieces.join(''))

test('safeJoin gives what resolving would, and only inside the folder', () => {
  const isRefused = outcomes(true, false)
  check(
    fc.property(fc.array(path, { maxLength: 3 }), (parts) => {
      const joined = safeJoin('/srv/public', ...parts)
      isRefused.record(joined === undefined)
      if (joined === undefined) {
        expect(parts.join('\n')).toMatch(/\.\.|^\/|:\/|[\0\\]/m)
        return
      }
      expect(`${resolve(joined)}/`).toMatch(/^\/srv\/public\//)
      expect(resolve(joined)).toBe(resolve('/srv/public', ...parts))
      expect(joined).not.toMatch(/[\0\\]/)
    }),
    3000,
  )
  isRefused.expectAllReached(100)
})

test('secureFilename gives one short, visible name, and leaves its own results alone', () => {
  check(
    fc.property(path, (name) => {
      const safe = secureFilename(name)
      expect(safe).toMatch(/^[\p{L}\p{N}_-][\p{L}\p{M}\p{N}_.-]*$/u)
      expect(Buffer.byteLength(safe)).toBeLessThanOrEqual(255)
      expect(secureFilename(safe)).toBe(safe)
    }),
    3000,
  )
})

test('any path gives a file of the served folder or a 404', async () => {
  const root = fileTree({
    'public/a.txt': 'open',
    'public/sub/a.txt': 'open',
    'public-not/a.txt': 'secret',
    'secret.txt': 'secret',
  })
  const folder = join(root, 'public')
  symlinkSync(root, join(folder, 'out'))
  ageFiles()
  const fileCache = new FileCache()
  const app = sharedData(new Response('missed'), { '/': folder })
  // Random paths seldom name a file, so half of these are built of the tree's own names.
  const nearFile = fc
    .tuple(
      fc.array(fc.constantFrom('sub/', '../', './', '/', 'out/', 'public/', 'public-not/'), { maxLength: 3 }),
      fc.constantFrom('a.txt', 'secret.txt'),
    )
    .map(([folders, name]) => folders.join('') + name)
  const [shared, sent] = [outcomes('open', 'missed'), outcomes('open', 'missed')]
  await check(
    fc.asyncProperty(fc.oneof(path, nearFile), async (name) => {
      const environ = { ...createEnviron(), pathInfo: `/${name}` }
      shared.record(String(app(environ, () => {})))
      let outcome: unknown
      try {
        outcome = sendFromDirectory(folder, name, environ, { fileCache }).text
      } catch (error) {
        outcome = error instanceof NotFound ? 'missed' : error
      }
      sent.record(outcome)
    }),
    2000,
  )
  for (const each of [shared, sent]) each.expectAllReached(100)
})
