import { readFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Ampoule, sendFromDirectory } from 'ampoule'
import { createEnviron, middleware, Request } from 'ampoule/toolkit'
import { expect, test } from 'vitest'
import { fileTree } from '../../support/file-tree.js'

const upload = { files: { photo: { data: 'bytes', filename: 'a.png' } } }

function createApp(files) {
  const app = new Ampoule(pathToFileURL(join(fileTree(files), 'app.ts')))
  app.testing = true
  app.post('/', { maxFormParts: 5 }, async (_params, request) => {
    await (await request.files()).require('photo').save('uploads/a')
    return sendFromDirectory('uploads', 'a')
  })
  return app
}

test.each([false, true])(
  "save starts at the app's root (a middleware reads first: %s)",
  async (readsFirst) => {
    const app = createApp({ 'uploads/other': '' })
    if (readsFirst)
      app.wsgiApp = middleware((request, next) => request.form().then(() => next()))(app.wsgiApp)
    expect((await app.testClient().post('/', upload)).text).toBe('bytes')
  },
)

test('with the toolkit alone, save starts at the working directory', async () => {
  const path = join(fileTree(), 'a')
  const files = await new Request(createEnviron('/', { method: 'POST', ...upload })).files()
  await files.require('photo').save(relative('.', path))
  expect(readFileSync(path, 'utf8')).toBe('bytes')
})

test('a missing folder is named', async () => {
  const app = createApp({})
  await expect(app.testClient().post('/', upload)).rejects.toThrow(
    `"${join(app.rootPath, 'uploads')}" does not exist`,
  )
})

test('a file that came as a plain field points to enctype', async () => {
  const client = createApp({}).testClient()
  const response = await client.post('/', { form: { photo: 'a.png' } })
  expect([response.status, response.text]).toEqual([400, expect.stringContaining('enctype=')])
  expect((await client.post('/', { form: { other: '' } })).text).not.toContain('enctype')
})
