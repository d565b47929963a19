import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { Response, serve } from 'ampoule'
import { rolldown } from 'rolldown'
import { expect, onTestFinished, test } from 'vitest'
import { createApp } from '../../examples/api/app.js'
import { describeInBrowser } from '../support/browser.js'

async function bundleClient() {
  const input = fileURLToPath(new URL('../../packages/extensions/src/client/index.ts', import.meta.url))
  const bundle = await rolldown({ input, platform: 'browser' })
  return (await bundle.generate({ minify: true })).output[0]
}

test('the bundled client is under 2 KB gzipped, and has no server code', async () => {
  const { code, moduleIds, imports } = await bundleClient()
  expect(gzipSync(code).length).toBeLessThan(2000)
  expect([...imports, ...moduleIds].filter((id) => !/[\\/]src[\\/]client[\\/]/.test(id))).toEqual([])
})

describeInBrowser('the client in a browser', (newPage) => {
  test('adds, lists, deletes and misses a task', async () => {
    const { code } = await bundleClient()
    const app = createApp()
    app.logger.level = 'silent'
    app.get('/client.js', () => new Response(code, { mimetype: 'text/javascript' }))
    app.get('/page', () => '<title>Tasks</title>')
    const server = await serve(app, { port: 0 })
    onTestFinished(() => server.close())
    const page = await newPage()
    await page.goto(new URL('/page', server.url).href)
    const replies = await page.evaluate(`import('/client.js').then(async ({ createClient }) => {
      const api = createClient()
      const added = await api.post('/tasks', { json: { title: 'Read', tags: ['a b'] } })
      const params = { id: added.data.id }
      return [
        added,
        await api.get('/tasks', { query: { tag: ['a b'], done: false } }),
        await api.delete('/tasks/<int:id>', { params }),
        await api.get('/tasks/<int:id>', { params }),
      ].map(({ response, ...reply }) => reply)
    })`)
    expect(replies).toMatchObject([
      { status: 201, data: { title: 'Read' } },
      { status: 200, data: [{ tags: ['a b'] }] },
      { status: 204, ok: true },
      { status: 404, ok: false, error: { title: 'Not Found' } },
    ])
  })
})
