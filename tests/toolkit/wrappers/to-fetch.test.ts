import { Request, Response, SecurityError } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { exchange, JSON_TYPE, post } from '../../support/bodies.js'
import { eachTransport } from '../../support/transports.js'

eachTransport((connect) => {
  test('has the method, URL, headers and body, which the request can still read', async () => {
    const client = await connect(
      Request.application(async (request) => {
        const fetched = request.toFetch()
        const { pathname, search } = new URL(fetched.url)
        const seen = [
          fetched.method,
          pathname + search,
          fetched.headers.get('X-A'),
          fetched.body && (await fetched.text()),
        ]
        return new Response(JSON.stringify([...seen, await request.text()]), { mimetype: 'application/json' })
      }),
    )
    const posted = await client.post('/a%2Fb/%C3%A9?q=%26', { body: 'hi', headers: { 'X-A': '1' } })
    expect(posted.json).toEqual(['POST', '/a%2Fb/%C3%A9?q=%26', '1', 'hi', 'hi'])
    expect((await client.post('/', { body: ['a', 'b'] })).json).toEqual(['POST', '/', null, 'ab', 'ab'])
    expect((await client.get('/')).json).toEqual(['GET', '/', null, null, ''])
    expect((await client.delete('/')).json).toEqual(['DELETE', '/', null, null, ''])
  })
})

test('has the whole URL of a mounted app, and a body that was read before', async () => {
  const request = post('[1]', JSON_TYPE, undefined, {
    scriptName: '/api',
    pathInfo: '/a\\b',
    scheme: 'https',
  })
  await request.json()
  expect([request.toFetch().url, await request.toFetch().json()]).toEqual([
    'https://example.org/api/a%5Cb',
    [1],
  ])
})

test('its signal aborts with the request', () => {
  const controller = new AbortController()
  const { request } = exchange('', {}, undefined, { connection: { signal: controller.signal, onClose() {} } })
  const { signal } = request.toFetch()
  expect(signal.aborted).toBe(false)
  controller.abort()
  expect(signal.aborted).toBe(true)
})

test('the limits and the trusted hosts apply', async () => {
  const binary = { 'content-type': 'application/octet-stream' }
  await expect(post('12345', binary, { maxContentLength: 4 }).toFetch().text()).rejects.toMatchObject({
    code: 413,
  })
  await expect(post('12345', JSON_TYPE, { maxMemoryLength: 4 }).toFetch().json()).rejects.toMatchObject({
    code: 413,
  })
  expect(await post('12345', binary, { maxMemoryLength: 4 }).toFetch().text()).toBe('12345')
  expect(() => post('', {}, { trustedHosts: ['shop.test'] }).toFetch()).toThrow(SecurityError)
})
