import { setImmediate } from 'node:timers/promises'
import { afterThisRequest, Forbidden, jsonify, makeResponse, Response, session } from 'ampoule'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { createApp } from '../../../support/apps.js'
import { warningsOf } from '../../../support/warnings.js'

const get = (app, url = '/', options = {}) => app.testClient().get(url, options)

class Tagged extends Response {
  #tag
  constructor(body, options) {
    super(body, { status: options.status })
    this.#tag = options.tag ?? 'none'
  }
  get tag() {
    return this.#tag
  }
}

describe('a response that the request made keeps its identity', () => {
  test.each([Response, Tagged])('with its #private fields, where the class is %o', async (responseClass) => {
    const { app } = createApp()
    app.responseClass = responseClass
    app.afterRequest((response) => response.headers.set('X-Tag', response.tag))
    app.get('/<tag>', ({ tag }) => new Tagged('x', { tag }))
    for (const tag of ['a', 'b']) expect((await get(app, `/${tag}`)).headers.get('X-Tag')).toBe(tag)
  })

  test('for a view that changes it later through a closure', async () => {
    const { app } = createApp()
    const closed = []
    app.get('/', () => {
      const mine = new Response('x')
      afterThisRequest(() => {
        mine.headers.set('X-Late', '1')
        mine.callOnClose(() => closed.push(mine.headers.get('X-Hook')))
      })
      return mine
    })
    app.afterRequest((response) => response.headers.set('X-Hook', '2'))
    expect([(await get(app)).headers.get('X-Late'), closed]).toEqual(['1', ['2']])
  })

  test('for a hook that looks it up', async () => {
    const { app } = createApp()
    const notes = new WeakMap()
    app.afterRequest((response) => response.headers.set('X-Note', notes.get(response) ?? 'lost'))
    app.get('/', async () => {
      await setImmediate()
      const response = jsonify(1)
      notes.set(response, 'found')
      return makeResponse(response, 201)
    })
    expect((await get(app)).headers.get('X-Note')).toBe('found')
  })

  test('and makeResponse gives it back outside a request too', () => {
    const response = new Response('x')
    expect(createApp().app.appContext(() => makeResponse(response))).toBe(response)
  })
})

test.each(['new', 'constant'])(
  'a view may return the %s response that it gave to makeResponse',
  async (kind) => {
    const { app } = createApp()
    const constant = new Response('x')
    app.get('/', () => {
      const response = kind === 'new' ? new Response('x') : constant
      makeResponse(response, 201)
      makeResponse(response).headers.set('X-Made', '1')
      response.headers.set('X-Direct', '2')
      return response
    })
    const { status, headers } = await get(app)
    expect([status, headers.get('X-Made'), headers.get('X-Direct')]).toEqual([201, '1', '2'])
  },
)

const create = () => new Response('same', { headers: { 'X-Own': '1', 'Set-Cookie': 'own=1' } })
const lazily = (make) => {
  let kept: unknown
  return () => (kept ??= make())
}
const KEEPERS = {
  'a constant': () => {
    const constant = create()
    return () => constant
  },
  "the first request's response": () => lazily(create),
  'copies of it': () => {
    const kept = lazily(create)
    let isFirst = true
    return () => {
      const response = isFirst ? kept() : kept().copy()
      isFirst = false
      return response
    }
  },
  'the response of a constant exception': () => {
    const error = new Forbidden(undefined, { response: create() })
    return () => error
  },
  "the response of the first request's exception": () =>
    lazily(() => new Forbidden(undefined, { response: create() })),
}

function stampingApp(view) {
  const { app } = createApp({ SECRET_KEY: 'a secret for tests' })
  const recorded = []
  app.afterRequest(async (response, request) => {
    recorded.push(response)
    const user = request.args.get('user')
    if (!user) return
    session.set('user', user)
    response.headers.set('X-User', user)
    response.headers.delete('X-Own')
    response.status = 201
    response.body = user
    await setImmediate()
  })
  app.get('/', view)
  return { app, recorded }
}

const summary = ({ status, text, headers }) => ({
  status,
  text,
  length: Number(headers.get('Content-Length')),
  user: headers.get('X-User'),
  own: headers.get('X-Own'),
  cookies: headers.getAll('Set-Cookie').map((line) => line.split('=')[0]),
})
const PLAIN = { status: 200, text: 'same', length: 4, user: undefined, own: '1', cookies: ['own'] }
const stamped = (user) => ({
  status: 201,
  text: user,
  length: 1,
  user,
  own: undefined,
  cookies: ['own', 'session'],
})

describe.each(Object.keys(KEEPERS))('nothing that a request adds reaches another through %s', (keeper) => {
  const URLS = ['/?user=a', '/', '/?user=b', '/']
  const EXPECTED = [stamped('a'), PLAIN, stamped('b'), PLAIN]

  test('in turn, and a recorded response shows what was sent', async () => {
    const { app, recorded } = stampingApp(KEEPERS[keeper]())
    const answers = []
    for (const url of URLS) answers.push(await get(app, url))
    expect(answers.map(summary)).toEqual(EXPECTED)
    expect(recorded.map(summary)).toEqual(EXPECTED)
  })

  test('at once', async () => {
    const { app } = stampingApp(KEEPERS[keeper]())
    expect((await Promise.all(URLS.map((url) => get(app, url)))).map(summary)).toEqual(EXPECTED)
  })

  test('by makeResponse', async () => {
    const kept = KEEPERS[keeper]()
    const { app } = createApp()
    app.get('/made', () => makeResponse(kept(), 201, { 'X-User': 'a', 'Set-Cookie': 'user=a' }))
    app.get('/', kept)
    expect(summary(await get(app, '/made'))).toMatchObject({ status: 201, user: 'a' })
    expect(summary(await get(app))).toEqual(PLAIN)
  })
})

test.each(['a constant', "the first request's response"])(
  'a change to %s between requests is sent',
  async (keeper) => {
    const kept = KEEPERS[keeper]()
    const { app } = stampingApp(kept)
    await get(app, '/?user=a')
    kept().setCookie('more', '1')
    expect(summary(await get(app))).toEqual({ ...PLAIN, cookies: ['own', 'more'] })
    Object.assign(kept(), { status: 503, body: 'z' })
    kept().headers.set('X-Own', '2')
    kept().headers.delete('Set-Cookie')
    expect(summary(await get(app))).toEqual({
      ...PLAIN,
      status: 503,
      text: 'z',
      length: 1,
      own: '2',
      cookies: [],
    })
  },
)

test('a cached response answers the conditions of each request, without the cookies of the first', async () => {
  const kept = lazily(() => new Response('same', { headers: { ETag: '"v"' } }))
  const { app } = createApp()
  app.afterRequest((response, { args }) => void (args.has('user') && response.setCookie('user', 'a')))
  app.get('/', (_, request) => kept().makeConditional(request))
  const answers = [
    await get(app, '/?user', { headers: { Range: 'bytes=0-1' } }),
    await get(app),
    await get(app, '/', { headers: { 'If-None-Match': '"v"' } }),
    await get(app),
  ]
  expect(answers.map(({ status, text, headers }) => [status, text, headers.has('Set-Cookie')])).toEqual([
    [206, 'sa', true],
    [200, 'same', false],
    [304, '', false],
    [200, 'same', false],
  ])
})

test.each([
  ['JSON with a status', () => makeResponse(jsonify('ab'), 404, { 'X-Own': '1' }), '"ab"'],
  ['text with a status', () => makeResponse('ab', 404, { 'X-Own': '1' }), 'ab'],
  ['a stream', () => makeResponse(new Set(['a', 'b']).values(), 404, { 'X-Own': '1' }), 'ab'],
])('a cache made of hooks keeps %s', async (_, view, text) => {
  const { app } = createApp()
  let cached: Response | undefined
  app.beforeRequest(() => cached)
  app.afterRequest(async (response) => {
    await response.buffer()
    cached ??= response
  })
  app.get('/', view)
  await get(app)
  expect(summary(await get(app))).toMatchObject({ status: 404, own: '1', text, length: text.length })
})

test('a cached response has only what the schema of its route let through', async () => {
  const { app } = createApp()
  let cached: Response | undefined
  app.get('/', { schema: { response: z.object({ name: z.string() }) } }, () => {
    cached ??= makeResponse(makeResponse({ name: 'a', secret: 'b' }), 201)
    return cached
  })
  app.afterRequest(() => {})
  expect([(await get(app)).text, (await get(app)).text]).toEqual(['{"name":"a"}', '{"name":"a"}'])
})

test('a kept response with #private fields is sent as a plain one, with a warning, unless it can copy itself', async () => {
  class Copyable extends Tagged {
    copy() {
      return new Copyable(this.body, { tag: this.tag })
    }
  }
  const constants = { plain: new Tagged('x', { tag: 'a' }), copyable: new Copyable('x', { tag: 'b' }) }
  const { app } = createApp()
  app.afterRequest((response) => response.headers.set('X-Tag', response.tag ?? 'plain'))
  app.get('/<name>', ({ name }) => constants[name])
  const tags = []
  const warnings = await warningsOf(async () => {
    for (const name of Object.keys(constants)) tags.push((await get(app, `/${name}`)).headers.get('X-Tag'))
  })
  expect([tags, warnings]).toEqual([['plain', 'b'], [expect.stringContaining('Override copy()')]])
})
