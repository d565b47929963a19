import { Ampoule, request } from 'ampoule'
import { toFetchHandler } from 'ampoule/toolkit'
import { expect, test, vi } from 'vitest'

const app = new Ampoule(import.meta.url)
app.all('/echo', async () => ({
  method: request.method,
  address: request.remoteAddr ?? null,
  body: await request.text(),
}))

const posted = () =>
  new Request('http://example.test/echo', { method: 'POST', body: 'Hi', headers: { 'content-length': '2' } })

test.each([
  ["Bun's server", [{ url: 'http://localhost/', requestIP: () => ({ address: '192.0.2.1' }) }], '192.0.2.1'],
  ["Bun's server on a Unix socket", [{ requestIP: () => null }], null],
  ["Deno's connection info", [{ remoteAddr: { hostname: '192.0.2.2' } }], '192.0.2.2'],
  ["workerd's bindings and context", [{ method: 'DELETE', headers: 'none' }, {}], null],
  ["another server's context", [{ incoming: {}, outgoing: {} }], null],
])('a request that comes with %s is read as it was sent', async (_name, rest, address) => {
  const response = await app.fetch(posted(), ...rest)
  expect(await response.json()).toEqual({ method: 'POST', address, body: 'Hi' })
})

test("only Bun's server gets a ready response without a promise", async () => {
  const missing = new Request('http://example.test/missing')
  expect(app.fetch(missing, { requestIP: () => null }).status).toBe(404)
  await expect(app.fetch(missing, { remoteAddr: {} })).resolves.toMatchObject({ status: 404 })
  await expect(app.fetch(missing)).resolves.toMatchObject({ status: 404 })
})

test('a small body can be read from the environ, once', async () => {
  const handler = toFetchHandler(async ({ input }, startResponse) => {
    const chunks = []
    for (const _pass of [1, 2]) for await (const chunk of input) chunks.push(`${chunk}`)
    startResponse(200, [])
    return JSON.stringify(chunks)
  })
  expect(await (await handler(posted(), { remoteAddr: {} })).json()).toEqual(['Hi'])
})

test('a RequestInit overrides the request, as it does in fetch', async () => {
  const response = await app.fetch(posted(), { method: 'PUT', body: 'Ho' })
  expect(await response.json()).toEqual({ method: 'PUT', address: null, body: 'Ho' })
})

test.each([
  [false, 1],
  [true, 0],
])('with start-up hooks run: %s, requests from a server give %i warnings', async (isStarted, count) => {
  const app = new Ampoule(import.meta.url)
  app.onStartup(() => {})
  const warn = vi.spyOn(app.logger, 'warn').mockImplementation(() => {})
  if (isStarted) await app.startup()
  await app.fetch(posted(), { remoteAddr: {} })
  await app.fetch(posted(), { remoteAddr: {} })
  expect(warn.mock.calls).toEqual(Array(count).fill([expect.stringContaining('await app.startup()')]))
  await app.shutdown()
})
