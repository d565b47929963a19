import { safeJoin } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

test.each([
  ['/srv', ['a', 'b/c.txt'], '/srv/a/b/c.txt'],
  ['/srv/', ['a/../b'], '/srv/b'],
  ['/srv', ['wait..what.txt'], '/srv/wait..what.txt'],
  ['/srv', ['..a/b../'], '/srv/..a/b../'],
  ['/srv', ['%2e%2e/a'], '/srv/%2e%2e/a'],
  ['/srv', ['./a//b', ''], '/srv/a/b'],
  ['/home/.cache/site', ['.well-known/a'], '/home/.cache/site/.well-known/a'],
  ['../up', ['a'], '../up/a'],
  ['', ['a'], 'a'],
  ['/srv', [], '/srv'],
])('joins %s and %j', (folder, parts, joined) => {
  expect(safeJoin(folder, ...parts)).toBe(joined)
})

test.each([
  '..',
  '../a',
  'a/../..',
  './/../a',
  '../srv/a',
  '/etc',
  '//host/a',
  'C:/a',
  'a\\b',
  '..\\a',
  'a\0',
  undefined,
])('refuses %j, in any position', (part) => {
  expect(safeJoin('/srv', part)).toBeUndefined()
  expect(safeJoin('/srv', 'inner', part, 'a')).toBeUndefined()
})

test('the folder may be a file URL', () => {
  for (const folder of ['file:///srv/a%20b/', new URL('file:///srv/a%20b')]) {
    expect(safeJoin(folder, 'c.txt')).toBe('/srv/a b/c.txt')
  }
})
