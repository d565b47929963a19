import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import Database from 'libsql'
import { expect, onTestFinished, test } from 'vitest'
import { createApp } from '../../examples/blog/app.js'
import { fileTree } from '../support/file-tree.js'

/** Made by the blog of release 0.1.0: ada and Bob with a post each, and a third post that was deleted. Never edit it. */
const OLD_DATABASE = readFileSync(new URL('blog-0.1.0.sqlite', import.meta.url))
const password = 'correct horse'

function start(instancePath) {
  const app = createApp({ instancePath })
  onTestFinished(() => app.shutdown())
  return app
}

function withDatabase(instancePath, use) {
  const database = new Database(join(instancePath, 'blog.sqlite'))
  try {
    return use(database)
  } finally {
    database.close()
  }
}

const rows = (instancePath, table) =>
  withDatabase(instancePath, (database) => database.prepare(`SELECT * FROM ${table}`).all())

test('a database of 0.1.0 keeps every row, however often it is opened', () => {
  const folder = fileTree({ 'blog.sqlite': OLD_DATABASE })
  const [users, posts] = [rows(folder, 'user'), rows(folder, 'post')]
  expect([users.length, posts.length]).toEqual([2, 2])
  start(folder)
  start(folder)
  expect(rows(folder, 'user')).toEqual(users.map((user) => ({ ...user, email: null, resetVersion: 0 })))
  expect(rows(folder, 'post')).toEqual(posts)
})

test('its users log in, edit, post and add an address', async () => {
  const folder = fileTree({ 'blog.sqlite': OLD_DATABASE })
  const client = start(folder).testClient()
  await client.post('/auth/login', { form: { username: 'bob', password } })
  expect((await client.get('/2/update')).text).toContain('value="Grüße from Bob 🌱"')
  expect((await client.get('/1/update')).status).toBe(403)
  await client.post('/create', { form: { title: 'New' } })
  expect(rows(folder, 'post').map(({ id }) => id)).toEqual([1, 2, 4])
  await client.post('/auth/account', { form: { email: 'bob@example.test', password } })
  expect(rows(folder, 'user').map(({ email }) => email)).toEqual([null, 'bob@example.test'])
})

test('a migration that fails halfway changes nothing', () => {
  const folder = fileTree({ 'blog.sqlite': OLD_DATABASE })
  withDatabase(folder, (database) => database.exec('CREATE INDEX userByEmail ON user (id)'))
  expect(() => start(folder)).toThrow('userByEmail already exists')
  expect(Object.keys(rows(folder, 'user')[0])).toEqual(['id', 'username', 'passwordHash'])
})

test('a database of a later version is refused', () => {
  const folder = fileTree()
  withDatabase(folder, (database) => database.exec('PRAGMA user_version = 99'))
  expect(() => start(folder)).toThrow('A later version')
})
