import { Client, closeEnviron, createEnviron, Request, Response, redirect } from '@ampoule/toolkit'
import { describe, expect, test, vi } from 'vitest'
import { eachTransport } from '../../support/transports.js'

const json = (value) => new Response(JSON.stringify(value), { mimetype: 'application/json' })

const app = Request.application(async (request) => {
  const { method, args, environ } = request
  if (request.path === '/redirect') return redirect(args.require('to'), args.getInt('status', 302))
  if (request.path === '/loop') return redirect('/loop')
  if (request.path.endsWith('/set'))
    return new Response('', { headers: { 'Set-Cookie': args.getAll('line') } })
  if (request.path === '/upload') {
    const files = [...(await request.files())].map(async ([field, file]) => [
      field,
      file.filename,
      file.mimetype,
      await file.text(),
    ])
    return json({ form: [...(await request.form())], files: await Promise.all(files) })
  }
  const { pathInfo, queryString, headers, host } = environ
  return json({ method, host, pathInfo, queryString, headers, body: await request.text() })
})

eachTransport((connect) => {
  test.each(['get', 'post', 'put', 'patch', 'delete', 'options'])('%s sends that method', async (verb) => {
    expect((await (await connect(app))[verb]('/')).json.method).toBe(verb.toUpperCase())
  })

  test('a URL is encoded but not resolved, and the query option adds to its own', async () => {
    const { json } = await (await connect(app)).get('//a/../ü b/30%?x=1#part', {
      query: { y: [1, 'ö'], z: undefined },
    })
    expect(json).toMatchObject({
      host: 'localhost',
      pathInfo: '//a/../%C3%BC%20b/30%',
      queryString: 'x=1&y=1&y=%C3%B6',
    })
  })

  test.each([
    [{ json: null }, 'application/json', 'null'],
    [
      {
        form: [
          ['a', 'b c'],
          ['a', 2],
        ],
      },
      'application/x-www-form-urlencoded',
      'a=b+c&a=2',
    ],
    [{ body: 'raw', contentType: 'text/x' }, 'text/x', 'raw'],
    [{ body: ['in ', Buffer.from('parts')] }, undefined, 'in parts'],
  ])('sends %j', async (options, type, body) => {
    const { json } = await (await connect(app)).post('/', options)
    expect([json.headers['content-type'], json.body]).toEqual([type, body])
  })

  test('uploads files of every kind beside a form', async () => {
    const files = {
      a: [new File(['1'], 'Zoë "x".bin', { type: 'a/b' }), { data: '2', filename: 'dir\\two.png' }],
      b: Buffer.from('3'),
    }
    const { json } = await (await connect(app)).post('/upload', { form: { title: 'x' }, files })
    expect(json).toEqual({
      form: [['title', 'x']],
      files: [
        ['a', 'Zoë "x".bin', 'a/b', '1'],
        ['a', 'dir\\two.png', 'image/png', '2'],
        ['b', 'b', 'application/octet-stream', '3'],
      ],
    })
  })

  test("a request's headers replace the client's", async () => {
    const client = await connect(app, { headers: { A: '1', B: '1' } })
    const { json } = await client.get('/', { headers: { b: '2' }, auth: ['zoë', 'a:b'] })
    expect(json.headers).toMatchObject({
      a: '1',
      b: '2',
      authorization: `Basic ${Buffer.from('zoë:a:b').toString('base64')}`,
    })
  })

  test('cookies go back by domain, path and age', async () => {
    const client = await connect(app, { baseUrl: 'http://shop.test' })
    const line = [
      'own=1; Path=/',
      'wide=2; Domain=.shop.test; Path=/',
      'near=a%20b',
      'old=4; Path=/; Max-Age=0',
      'foreign=5; Domain=other.test',
    ]
    await client.get('/dir/set', { query: { line } })
    const cookiesAt = async (url) => (await client.get(url)).json.headers.cookie
    expect(await cookiesAt('/dir/page')).toBe('near=a%20b; own=1; wide=2')
    expect(await cookiesAt('/directory')).toBe('own=1; wide=2')
    expect(await cookiesAt('http://www.shop.test/')).toBe('wide=2')
    expect(await cookiesAt('http://other.test/dir/')).toBeUndefined()
    expect(client.getCookie('near')).toMatchObject({ value: 'a b', path: '/dir' })
    client.deleteCookie('own')
    client.setCookie('wide', 'new', { domain: 'shop.test' })
    expect(await cookiesAt('/')).toBe('wide=new')
  })

  test.each([
    [302, 'GET', ''],
    [303, 'GET', ''],
    [307, 'POST', 'data'],
    [308, 'POST', 'data'],
  ])('after a %i a POST goes on as a %s', async (status, method, body) => {
    const query = { to: 'there?a=1', status }
    const response = await (await connect(app)).post('/redirect', {
      query,
      body: 'data',
      followRedirects: true,
    })
    expect(response.json).toMatchObject({ method, body, pathInfo: '/there', queryString: 'a=1' })
    expect([response.url, response.history.map((each) => each.location)]).toEqual([
      'http://localhost/there?a=1',
      ['there?a=1'],
    ])
  })

  test('a stream gives chunks as they come, and leaving it ends the body', async () => {
    const ended = vi.fn()
    async function* ticks() {
      try {
        while (true) yield await new Promise((resolve) => setTimeout(resolve, 1, 'tick'))
      } finally {
        ended()
      }
    }
    const stream = await (await connect(new Response(ticks()))).stream('/')
    for await (const chunk of stream.body) {
      expect(`${chunk}`).toMatch(/^(tick)+$/)
      break
    }
    await expect.poll(() => ended.mock.calls.length).toBe(1)
  })

  test('a body that fails halfway is an error, and not a short text', async () => {
    function* failing() {
      yield 'a'
      throw new Error('broken')
    }
    const client = await connect(Request.application(() => new Response(failing())))
    await expect(client.get('/')).rejects.toThrow()
    await expect(async () => {
      for await (const _ of await client.stream('/'));
    }).rejects.toThrow()
  })
})

test.each([
  ['redirects loop', '/loop', {}],
  ['another site', '/redirect?to=http://other.test/', {}],
  ['only once', '/redirect?to=/&status=307', { body: new Set('a').values() }],
  ['one body', '/', { json: 1, form: {} }],
  ['A file must be', '/', { files: { a: 7 } }],
])('a client explains: %s', async (message, url, options) => {
  await expect(new Client(app).post(url, { ...options, followRedirects: true })).rejects.toThrow(message)
})

test('a response decodes its charset, and has no json unless it is JSON', async () => {
  const response = await new Client(
    new Response(Buffer.from([0xe9]), { contentType: 'text/plain; charset=latin1' }),
  ).get()
  expect([response.text, response.json]).toEqual(['é', undefined])
})

test('a client can do without cookies', async () => {
  const client = new Client(app, { useCookies: false })
  await client.get('/set?line=a%3D1')
  expect(client.getCookie('a')).toBeUndefined()
})

describe('createEnviron', () => {
  test('puts a path, or a whole URL, under the base URL', () => {
    const baseUrl = 'https://shop.test:8443/app/'
    const expected = { scheme: 'https', host: 'shop.test:8443', scriptName: '/app', pathInfo: '/cart' }
    expect(createEnviron('cart', { baseUrl })).toMatchObject(expected)
    expect(createEnviron(`${baseUrl}cart`, { baseUrl })).toMatchObject(expected)
    expect(createEnviron('https://shop.test/apple', { baseUrl })).toMatchObject({
      scriptName: '',
      pathInfo: '/apple',
    })
  })

  test('a body that fails is a client that left', async () => {
    const body = { [Symbol.iterator]: () => ({ next: () => JSON.parse('{') }) }
    await expect(new Request(createEnviron('/', { method: 'POST', body })).bytes()).rejects.toThrow(
      'The client left',
    )
  })

  test('closeEnviron runs the clean-up that a server would', async () => {
    const environ = createEnviron()
    const cleanUp = vi.fn()
    environ.connection.onClose(cleanUp)
    await closeEnviron(environ)
    expect(cleanUp).toHaveBeenCalledOnce()
  })
})

describe('the ways to write a form', () => {
  const file = new File(['c'], 'x.txt', { type: 'a/b' })
  const formData = new FormData()
  formData.append('a', '1')
  formData.append('f', file)
  const uploaded = [['f', 'x.txt', 'a/b', 'c']]

  test.each([
    [{ form: formData }, uploaded],
    [{ body: formData }, uploaded],
    [{ form: { a: 1, f: file } }, uploaded],
    [{ form: { a: 1 }, files: new Map([['f', file]]) }, uploaded],
    [{ form: 'a=1', files: [['f', { data: 'c', filename: 'x.txt', contentType: 'a/b' }]] }, uploaded],
    [{ form: { a: 1 }, files: { f: file }, headers: { 'Content-Type': 'multipart/form-data' } }, uploaded],
    [{ form: { a: 1 }, contentType: 'multipart/form-data' }, []],
    [{ form: { a: 1 }, contentType: 'multipart/form-data; boundary=own' }, []],
    [{ form: 'a=1' }, []],
    [{ body: new URLSearchParams('a=1') }, []],
    [{ body: new Blob(['a=1'], { type: 'application/x-www-form-urlencoded' }) }, []],
  ])('%#: arrives whole, after a 307 too', async (options, files) => {
    const { json } = await new Client(app).post('/redirect?to=/upload&status=307', {
      ...options,
      followRedirects: true,
    })
    expect(json).toEqual({ form: [['a', '1']], files })
  })

  test.each([
    [{ form: { a: { b: 1 } } }, 'The field "a" must be text'],
    [{ query: { a: file } }, 'The field "a" must be text'],
    [{ data: { a: 1 } }, 'Use form, files, json or body.'],
    [{ queryString: 'a=1' }, 'Use query.'],
  ])('%#: what would be lost is refused', async (options, message) => {
    await expect(new Client(app).post('/', options)).rejects.toThrow(message)
  })
})
