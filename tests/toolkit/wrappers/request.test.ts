import { once } from 'node:events'
import { connect as openSocket } from 'node:net'
import { join } from 'node:path'
import { ClientDisconnected, Request, Response } from '@ampoule/toolkit'
import { expect, onTestFinished, test } from 'vitest'
import { chunked, JSON_TYPE, MULTIPART_TYPE, multipart, scratchFolder } from '../../support/bodies.js'
import { eachTransport, listen } from '../../support/transports.js'

const LARGE = Buffer.alloc(512 * 1024, 'x')
const sizeOfUpload = async (request) => new Response(String((await request.files()).require('f').size))

eachTransport((connect) => {
  test("a subclass's application gets instances of it, with the options", async () => {
    class ShopRequest extends Request {
      currency = 'EUR'
    }
    const handler = (request) => new Response(`${request.currency} ${request.maxFormParts}`)
    const client = await connect(ShopRequest.application(handler, { maxFormParts: 3 }))
    expect((await client.get('/')).text).toBe('EUR 3')
  })

  test('a missing key and an untrusted host are answered with 400', async () => {
    const handler = (request) => new Response(request.host + request.args.require('q'))
    const client = await connect(Request.application(handler, { trustedHosts: ['localhost'] }))
    expect((await client.get('/?q=!')).text).toBe('localhost!')
    expect((await client.get('/')).status).toBe(400)
    expect((await client.get('/?q=!', { headers: { host: 'other.test' } })).status).toBe(400)
  })

  test('middleware reads the bytes, then the handler reads JSON or a form', async () => {
    const app = Request.application(
      async (request) =>
        new Response(JSON.stringify(await (request.isJson ? request.json() : request.form()))),
    )
    const client = await connect(async (environ, start) => {
      await new Request(environ).bytes()
      return app({ ...environ }, start)
    })
    for (const input of [
      { json: { a: '1' } },
      { form: { a: '1' } },
      { form: { a: '1' }, files: { f: LARGE } },
    ]) {
      expect((await client.post('/', input)).text).toBe('{"a":"1"}')
    }
  })

  test('a DELETE with a JSON type and no body reaches the handler', async () => {
    const client = await connect(Request.application((request) => new Response(String(request.hasBody))))
    expect((await client.delete('/', { headers: JSON_TYPE })).text).toBe('false')
  })

  test('a body over the limit gets a 413, with or without a length', async () => {
    const handler = async (request) => new Response(String((await request.bytes()).length))
    const client = await connect(Request.application(handler, { maxContentLength: 1000 }))
    for (const body of [LARGE, chunked(LARGE, 10_000)])
      expect((await client.post('/', { body })).status).toBe(413)
    expect((await client.post('/', { body: LARGE.subarray(0, 1000) })).text).toBe('1000')
  })

  test('an upload can be streamed back, and is removed afterwards', async () => {
    const folder = scratchFolder()
    const handler = async (request) => new Response((await request.files()).require('f').stream())
    const client = await connect(Request.application(handler, { spoolFolder: folder.path }))
    expect((await client.post('/', { files: { f: LARGE } })).text).toBe(String(LARGE))
    await expect.poll(folder.list).toEqual([])
  })
})

function socketTo(port) {
  const socket = openSocket(port, '127.0.0.1')
  onTestFinished(() => void socket.destroy())
  return socket
}

test.each(['/none', '/part'])(
  'a connection carries another request after a handler reads %s of a body',
  async (path) => {
    const { port } = await listen(
      Request.application(async (request) => {
        if (request.path === '/part') for await (const _chunk of request.stream) break
        return new Response(`saw ${request.method}`)
      }),
    )
    const socket = socketTo(port)
    let received = ''
    socket.on('data', (data) => {
      received += data
    })
    socket.write(`POST ${path} HTTP/1.1\r\nHost: a\r\nContent-Length: ${LARGE.length}\r\n\r\n${LARGE}`)
    socket.write('GET / HTTP/1.1\r\nHost: a\r\n\r\n')
    await expect.poll(() => received).toMatch(/saw POST.*saw GET/s)
  },
)

test('a client that leaves halfway through a file is a ClientDisconnected, and leaves no file', async () => {
  const folder = scratchFolder()
  const caught = []
  const handler = async (request) => {
    await request.files().catch((error) => caught.push(error))
    return new Response('')
  }
  const { port, errors } = await listen(Request.application(handler, { spoolFolder: folder.path }))
  const body = multipart(['f', LARGE, 'x'])
  const socket = socketTo(port)
  await once(socket, 'connect')
  socket.write(`POST / HTTP/1.1\r\nHost: a\r\nContent-Type: ${MULTIPART_TYPE['content-type']}\r\n`)
  socket.write(`Content-Length: ${body.length}\r\n\r\n${body.subarray(0, 400_000)}`)
  await expect.poll(folder.list).toHaveLength(2)
  socket.destroy()
  await expect.poll(() => caught[0]).toBeInstanceOf(ClientDisconnected)
  expect([folder.list(), errors]).toEqual([[], []])
})

test('a spool folder that cannot be written is a logged 500, and the server still answers', async () => {
  const spoolFolder = join(scratchFolder().path, 'missing')
  const { url, errors } = await listen(Request.application(sizeOfUpload, { spoolFolder }))
  const send = (content) =>
    fetch(url, { method: 'POST', headers: MULTIPART_TYPE, body: multipart(['f', content, 'x']) })
  const failed = await send(LARGE)
  expect([failed.status, (await failed.text()).includes(spoolFolder)]).toEqual([500, false])
  expect(errors).toMatchObject([{ message: expect.stringContaining(spoolFolder) }])
  expect(await (await send('small')).text()).toBe('5')
})
