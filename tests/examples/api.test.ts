import { Validator } from '@seriousme/openapi-schema-validator'
import { expect, test } from 'vitest'
import { createApp } from '../../examples/api/app.js'
import { captureLog } from '../support/apps.js'
import { openEvents, openSocket } from '../support/live-clients.js'
import { eachTransport, listen } from '../support/transports.js'

eachTransport((connect) => {
  test('tasks are added, filtered, changed and deleted', async () => {
    const client = await connect(createApp())
    const added = await client.post('/tasks', { json: { title: ' Tea ', tags: ['shop', 'soon'] } })
    expect([added.status, added.location]).toEqual([201, '/tasks/1'])
    expect(added.json).toEqual({ id: 1, title: 'Tea', tags: ['shop', 'soon'], done: false })
    await client.post('/tasks', { form: { title: 'Milk', tags: 'shop' } })
    expect((await client.patch('/tasks/2', { json: { done: true } })).json.tags).toEqual(['shop'])
    const titles = async (query) => (await client.get(`/tasks?${query}`)).json.map(({ title }) => title)
    expect(await titles('tag=shop')).toEqual(['Tea', 'Milk'])
    expect(await titles('tag=shop&tag=soon')).toEqual(['Tea'])
    expect(await titles('done=true')).toEqual(['Milk'])
    expect(await titles('limit=1')).toEqual(['Tea'])
    expect((await client.delete('/tasks/1')).status).toBe(204)
    expect((await client.get('/tasks/1')).json.detail).toBe('There is no task 1.')
  })

  test('every error is a problem document with a request id', async () => {
    const client = await connect(createApp())
    const send = (method, url, json) => client.open(url, { method, json, headers: { 'X-Request-Id': 'r-1' } })
    await send('POST', '/tasks', { title: 'Tea' })
    const answers = [
      [404, await send('GET', '/nowhere')],
      [404, await send('DELETE', '/tasks/9')],
      [405, await send('PUT', '/tasks')],
      [409, await send('POST', '/tasks', { title: 'Tea' })],
      [413, await send('POST', '/tasks', { title: 'x'.repeat(70_000) })],
      [422, await send('PATCH', '/tasks/1', { id: 2 })],
    ]
    for (const [status, { mimetype, json, headers }] of answers) {
      expect([mimetype, json.status, headers.get('X-Request-Id')]).toEqual([
        'application/problem+json',
        status,
        'r-1',
      ])
    }
  })

  test('it serves a valid OpenAPI document, and its root leads to the docs', async () => {
    const client = await connect(createApp())
    const { json } = await client.get('/openapi.json')
    expect(await new Validator().validate(json)).toEqual({ valid: true })
    expect(Object.keys(json.paths)).toEqual(['/tasks', '/tasks/{id}', '/live/events'])
    expect((await client.get('/', { followRedirects: true })).text).toContain('Add a task')
  })
})

test('a change reaches event streams and WebSockets, and shutting down ends both quietly', async () => {
  const app = createApp()
  const log = captureLog(app)
  const server = await listen(app)
  const { events } = await openEvents(`${server.url}/live/events`, ['created', 'deleted'])
  const { socket, messages, headers, closed } = await openSocket(`${server.url}/live/socket`)
  expect(headers['x-request-id']).toMatch(/^[\da-f-]{36}$/)
  for (const [index, title] of ['Tea', 'Tea', ''].entries()) {
    socket.send(title)
    await expect.poll(() => messages.length).toBe(index + 1)
  }
  await fetch(`${server.url}/tasks/1`, { method: 'DELETE' })
  await expect
    .poll(() => messages.map((text) => JSON.parse(text).type))
    .toEqual(['created', 'refused', 'refused', 'deleted'])
  await expect
    .poll(() => events.map(({ type, data }) => `${type} ${JSON.parse(data).title}`))
    .toEqual(['created Tea', 'deleted Tea'])
  await server.close()
  expect(await closed).toBe(1001)
  expect([log, server.errors]).toEqual([[], []])
})
