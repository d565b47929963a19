import { PassThrough, Readable } from 'node:stream'
import { Response } from 'ampoule'
import { mapBody } from 'ampoule/toolkit'
import { describe, expect, test } from 'vitest'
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
  return { response: new Response(parts()), resume: rest.open }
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
    async function overlap(url, resume) {
      const first = await fetch(url)
      const second = await fetch(url, { method })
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

    test('with the toolkit alone', async () => {
      const { response, resume } = pausingResponse()
      const server = await listen(response)
      expect(await overlap(server.url, resume)).toEqual([500, 200, 'abcd'])
      expect(server.errors).toHaveLength(1)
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
