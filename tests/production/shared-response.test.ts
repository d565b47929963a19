import { PassThrough, Readable } from 'node:stream'
import { makeResponse, Response } from 'ampoule'
import { mapBody } from 'ampoule/toolkit'
import { describe, expect, test } from 'vitest'
import { createApp } from '../support/apps.js'
import { gate } from '../support/gate.js'
import { listen } from '../support/transports.js'
import { site } from './site.js'

function pausingResponse() {
  const rest = gate()
  async function* parts() {
    yield 'a'
    await rest.opened
    yield 'bcd'
  }
  return { response: new Response(parts(), { headers: { ETag: '"new"' } }), resume: rest.open }
}

const SET_UPS = {
  'no hook': () => {},
  'a hook': (app) => app.afterRequest(() => {}),
  'a hook that wraps the body': (app) =>
    app.afterRequest((response) => {
      response.body = mapBody(response.body, () => {})
    }),
  'a response class': (app) => {
    app.responseClass = class extends Response {}
  },
}

describe.each(['GET', 'HEAD'])(
  'a %s for a stream that is being sent fails, and spares its client',
  (method) => {
    async function overlap(url, resume, headers) {
      const first = await fetch(url)
      const second = await fetch(url, { method, headers })
      await second.text()
      resume()
      return [second.status, first.status, await first.text()]
    }

    test.each(Object.keys(SET_UPS))('in an app with %s', async (name) => {
      const { response, resume } = pausingResponse()
      const server = await site((app) => {
        SET_UPS[name](app)
        app.get('/', () => response)
      })
      expect(await overlap(server.url, resume)).toEqual([500, 200, 'abcd'])
      await server.expectUnharmed(1)
    })

    test.each(Object.keys(SET_UPS))('if its condition fails, in an app with %s', async (name) => {
      const { response, resume } = pausingResponse()
      const server = await site((app) => {
        SET_UPS[name](app)
        app.get('/', (_, request) => response.makeConditional(request))
      })
      expect(await overlap(server.url, resume, { 'If-Match': '"old"' })).toEqual([500, 200, 'abcd'])
    })

    test('with the toolkit alone', async () => {
      const { response, resume } = pausingResponse()
      const server = await listen(response)
      expect(await overlap(server.url, resume)).toEqual([500, 200, 'abcd'])
      expect(server.errors).toHaveLength(1)
    })
  },
)

test('a view that returns it after a time-out does not close the stream of another request', async () => {
  const { response, resume } = pausingResponse()
  const late = gate()
  const server = await site((app) => {
    app.get('/', () => response)
    app.get('/late', { timeout: 0.01 }, () => late.opened)
  })
  const first = await fetch(server.url)
  expect((await fetch(`${server.url}/late`)).status).toBe(503)
  late.open(response)
  await fetch(`${server.url}/health`)
  resume()
  expect(await first.text()).toBe('abcd')
})

test("the copy of a constant response does not close the stream that the original's hook has given it", async () => {
  const { response, resume } = pausingResponse()
  const constant = new Response('whole')
  const hooks = { '/first': [gate(), gate()], '/second': [gate(), gate()] }
  const server = await site((app) => {
    app.get('/<name>', () => constant)
    app.afterRequest(async (sent, { path }) => {
      const [entered, released] = hooks[path]
      entered.open()
      await released.opened
      if (path === '/first') sent.body = response.body
    })
  })
  const answers = []
  for (const [path, [entered]] of Object.entries(hooks)) {
    answers.push(fetch(server.url + path))
    await entered.opened
  }
  hooks['/first'][1].open()
  const first = await answers[0]
  hooks['/second'][1].open()
  expect(await (await answers[1]).text()).toBe('whole')
  resume()
  expect(await first.text()).toBe('abcd')
})

describe.each(Object.keys(SET_UPS))(
  'in an app with %s, one request may hand in its response twice',
  (name) => {
    test.each([
      ['through makeResponse', (response, app) => app.beforeRequest(() => void makeResponse(response))],
      ['from a hook', (response, app) => app.afterRequest(() => response)],
      [
        'after a hook has replaced it',
        (response, app) => {
          app.afterRequest(() => response)
          app.afterRequest(() => new Response('other'))
        },
      ],
    ])('%s', async (_, handIn) => {
      for (const body of ['abcd', ['ab', 'cd']]) {
        const response = new Response(body)
        const { app } = createApp()
        handIn(response, app)
        SET_UPS[name](app)
        app.get('/', () => response)
        expect((await app.testClient().get('/')).text).toBe('abcd')
      }
    })
  },
)

test('a client that leaves raises no error in a stream that a hook pipes the body through', async () => {
  const { response, resume } = pausingResponse()
  const source = Readable.from(response.body)
  const errors = []
  source.on('error', (error) => errors.push(error))
  const server = await site((app) => {
    app.get('/', () => response)
    app.afterRequest((sent, request) => {
      if (request.path === '/') sent.body = source.pipe(new PassThrough())
    })
  })
  await (await fetch(server.url)).body.cancel()
  await server.expectUnharmed()
  resume()
  expect(errors).toEqual([])
})

test.each(['no hook', 'a hook', 'a response class'])(
  'an array body has a length in an app with %s',
  async (name) => {
    const { app } = createApp()
    SET_UPS[name](app)
    app.get('/', () => new Response(['ab', 'é']))
    expect((await app.testClient().get('/')).headers.get('Content-Length')).toBe('4')
  },
)
