import { abort, lint, mapBody, middleware, Request, Response } from '@ampoule/toolkit'
import { expect, onTestFinished, test, vi } from 'vitest'
import { gate } from '../../support/gate.js'
import { counted } from '../../support/streams.js'
import { answering, clientOf, whereAmI } from './apps.js'

test('changes the response while its body still streams', async () => {
  const second = gate()
  const chunks = (async function* () {
    yield 'one'
    await second.opened
    yield 'two'
  })()
  const stamp = middleware(async (_request, next) => {
    const response = await next()
    response.headers.set('X-Stamp', '1')
    return response
  })
  const stream = await clientOf(stamp(answering(chunks))).stream('/')
  const seen = []
  for await (const chunk of stream) second.open(seen.push(String(chunk)))
  expect([stream.headers.get('X-Stamp'), seen]).toEqual(['1', ['one', 'two']])
})

test.each([
  ['an environ', (environ) => environ],
  ['a Request', (environ) => new Request(environ)],
])('next takes %s', async (_, make) => {
  const moved = middleware((request, next) => next(make({ ...request.environ, pathInfo: '/moved' })))
  expect((await clientOf(moved(whereAmI())).get('/')).json.pathInfo).toBe('/moved')
})

test('leaves a body that it has read for the app', async () => {
  const reading = middleware(async (request, next) => ((await request.text()) ? next() : abort(400)))
  const app = Request.application(async (request) => new Response(String((await request.json()).n)))
  expect((await clientOf(reading(lint(app))).post('/', { json: { n: 7 } })).text).toBe('7')
})

test('answers by itself, with a Fetch response too', async () => {
  const own = middleware(() => globalThis.Response.json({ own: true }))
  expect((await clientOf(own(whereAmI())).get('/')).json).toEqual({ own: true })
})

test('renders HTTP exceptions from the handler and from the app', async () => {
  expect((await clientOf(middleware(() => abort(403))(whereAmI())).get('/')).status).toBe(403)
  expect((await clientOf(middleware((_, next) => next())(() => abort(410))).get('/')).status).toBe(410)
})

test.each([
  ['dropped', () => new Response('other'), 200],
  ['lost to an HTTP exception', () => abort(409), 409],
  ['lost to an error', () => Promise.reject(new Error('lost')), 'lost'],
  ['not returned', () => undefined, expect.stringMatching(/must return a Response/)],
])('closes a response that is %s', async (_, finish, outcome) => {
  const body = counted(['a', 'b'])
  const app = middleware((_request, next) => next().then(finish))(answering(body))
  const answer = await clientOf(app)
    .get('/')
    .catch((error) => ({ status: error.message }))
  expect([answer.status, body.closed]).toEqual([outcome, 1])
})

test('keeps a dropped response open while the new one reads from it', async () => {
  const body = counted(['a', 'b'])
  const shout = middleware(async (_, next) => {
    return new Response(mapBody((await next()).body, (chunk) => String(chunk).toUpperCase()))
  })
  expect([(await clientOf(shout(answering(body))).get('/')).text, body.closed]).toEqual(['AB', 1])
})

test('closes every response of a handler that tries twice', async () => {
  const bodies = [counted(['first']), counted(['second'])]
  const queue = [...bodies]
  const app = lint(Request.application(() => new Response(queue.shift())))
  const { text } = await clientOf(middleware((_, next) => next().then(() => next()))(app)).get('/')
  expect([text, bodies.map((body) => body.closed)]).toEqual(['second', [1, 1]])
})

test('stops and closes a response that arrives after the handler has answered', async () => {
  const late = gate()
  const body = counted(['late'])
  let signal: AbortSignal
  const app = Request.application((request) => {
    signal = request.signal
    return late.opened.then(() => new Response(body))
  })
  const impatient = middleware((_, next) => Promise.race([next(), new Response('timeout', { status: 504 })]))
  expect((await clientOf(impatient(app)).get('/')).status).toBe(504)
  expect(signal.aborted).toBe(true)
  late.open()
  await expect.poll(() => body.closed).toBe(1)
})

test('prints a failure that arrives after the handler has answered', async () => {
  const print = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => print.mockRestore())
  const late = gate()
  const error = new Error('late')
  const careless = middleware((_, next) => next() && new Response('done'))
  await clientOf(careless(() => late.opened.then(() => Promise.reject(error)))).get('/')
  late.open()
  await expect.poll(() => print.mock.calls[0]?.[1]).toBe(error)
})

test('says how it is used when it is misused', async () => {
  expect(() => middleware({})).toThrow(/takes a function/)
  const connectStyle = middleware((_, next) => next(new Error('no')))
  await expect(clientOf(connectStyle(whereAmI())).get('/')).rejects.toThrow(/throw the error/)
})
