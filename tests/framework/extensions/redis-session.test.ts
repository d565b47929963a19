import { Session, session } from 'ampoule'
import { RedisSession } from 'ampoule/redis-session'
import { Redis } from 'ioredis'
import { createClient } from 'redis'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { describeWithRedis, startRedis } from '../../support/redis.js'
import { contents, stored } from '../sessions/format-v1.js'
import { bearerOf, makeSite } from '../sessions/site.js'

const libraries = {
  'node-redis': async (url) => {
    const redis = await createClient({ url }).connect()
    return { redis, close: () => redis.destroy() }
  },
  ioredis: async (url) => {
    const redis = new Redis(url)
    return { redis, close: () => redis.disconnect() }
  },
}

describeWithRedis('sessions in Redis', () => {
  describe.each(Object.keys(libraries))('through %s', (library) => {
    async function setUp(config = {}, options = {}) {
      const server = await startRedis()
      const { redis, close } = await libraries[library](server.url)
      onTestFinished(async () => {
        close()
        await server.close()
      })
      const { app, logged } = makeSite({ SECRET_KEY: undefined, ...config })
      new RedisSession(app, { client: redis, timeout: 20, ...options })
      const client = app.testClient()
      const id = () => client.getCookie('session')?.value
      return { server, redis, app, logged, client, id, key: () => `session:${id()}` }
    }

    /** Adds `/slow`, which loads the session, waits to be let go, and then does `finish`. */
    function addSlowView(app, finish) {
      const gate = { release: undefined }
      app.get('/slow', async () => {
        await new Promise((resolve) => Object.assign(gate, { release: resolve }))
        finish()
        return 'done'
      })
      return gate
    }

    test('the cookie is only an id, good on every server until log-out', async () => {
      const { redis, client, id, key } = await setUp()
      const other = makeSite().app
      new RedisSession({ client: redis }).initApp(other, { timeout: 20 })
      const long = 'x'.repeat(5000)
      const response = await client.get(`/login/${long}`)
      expect(response.headers.get('Set-Cookie')).toMatch(
        /^session=[\w-]{43}; HttpOnly; Path=\/; SameSite=Lax$/,
      )
      expect(await redis.keys('*')).toEqual([key()])
      const before = id()
      expect(await bearerOf(other, before)).toBe(long)
      await client.get('/logout')
      expect([id(), await redis.keys('*'), await bearerOf(other, before)]).toEqual([undefined, [], null])
    })

    test('a visitor who stores nothing gets no key and no cookie', async () => {
      const { redis, client, id } = await setUp()
      expect((await client.get('/who')).headers.get('Vary')).toBe('Cookie')
      expect([id(), await redis.keys('*')]).toEqual([undefined, []])
    })

    test('keys take the prefix and expire', async () => {
      const { redis, client, id } = await setUp({ PERMANENT_SESSION_LIFETIME: 500 }, { keyPrefix: 'shop:' })
      await client.get('/login/ada')
      expect(await redis.ttl(`shop:${id()}`)).toBeGreaterThan(450)
      await client.get('/login/bob')
      expect(await redis.ttl(`shop:${id()}`)).toBeGreaterThan(450)
      expect(await redis.ttl(`shop:${id()}`)).toBeLessThanOrEqual(500)
      await redis.expire(`shop:${id()}`, 1)
      await expect.poll(async () => (await client.get('/who')).json.user).toBe(null)
    })

    test('a permanent session is prolonged by use, and its cookie follows `permanent`', async () => {
      const { redis, client, key } = await setUp({ PERMANENT_SESSION_LIFETIME: 500 })
      await client.get('/login/ada')
      await client.get('/login/ada?remember')
      expect(client.getCookie('session').expires).toBeInstanceOf(Date)
      await redis.expire(key(), 100)
      await client.get('/plain')
      expect(await redis.ttl(key())).toBeLessThanOrEqual(100)
      expect((await client.get('/who')).headers.get('Set-Cookie')).toContain('Expires=')
      expect(await redis.ttl(key())).toBeGreaterThan(450)
      await client.sessionTransaction((opened) => Object.assign(opened, { permanent: false }))
      expect(client.getCookie('session').expires).toBeUndefined()
    })

    test.each(['A'.repeat(43), 'short', '*'])('the made-up id %s is never adopted', async (madeUp) => {
      const { redis, client, id, key } = await setUp()
      client.setCookie('session', madeUp)
      await client.get('/login/ada')
      expect(id()).not.toBe(madeUp)
      expect(await redis.keys('*')).toEqual([key()])
    })

    test('the id stays through writes, and changes with regenerate or clear', async () => {
      const { app, redis, client, id, key } = await setUp()
      await client.sessionTransaction((opened) => opened.set('cart', ['tea']))
      const first = id()
      await client.get('/login/guest')
      await client.sessionTransaction((opened) => opened.get('cart').push('milk'))
      expect(id()).toBe(first)
      await client.get('/login/ada?regenerate')
      const second = id()
      expect([await bearerOf(app, first), await bearerOf(app, second)]).toEqual([null, 'ada'])
      expect(await client.sessionTransaction((opened) => opened.get('cart'))).toEqual(['tea', 'milk'])
      await client.sessionTransaction((opened) => {
        opened.clear()
        opened.set('user', 'bob')
      })
      expect([await bearerOf(app, second), await redis.keys('*')]).toEqual([null, [key()]])
    })

    test('a slow request does not bring back a session that was ended meanwhile', async () => {
      const { app, redis, client, id } = await setUp()
      const gate = addSlowView(app, () => session.set('late', true))
      await client.get('/login/ada?remember')
      const slow = client.get('/slow')
      await expect.poll(() => gate.release).toBeDefined()
      await client.get('/logout')
      gate.release()
      await slow
      expect([id(), await redis.keys('*')]).toEqual([undefined, []])
    })

    test('a slow read does not undo a write made meanwhile', async () => {
      const { app, client } = await setUp()
      const gate = addSlowView(app, () => session.get('user'))
      await client.get('/login/ada?remember')
      const slow = client.get('/slow')
      await expect.poll(() => gate.release).toBeDefined()
      await client.get('/login/bob')
      gate.release()
      await slow
      expect((await client.get('/who')).json.user).toBe('bob')
    })

    test('while Redis is down, session pages are 503, others work, and nobody is logged out', async () => {
      const { server, app, logged, client } = await setUp({}, { timeout: 2 })
      await client.get('/login/ada')
      await server.stop()
      const refused = [
        await client.get('/who'),
        await client.get('/logout'),
        await app.testClient().get('/login/bob'),
      ]
      expect(refused.map(({ status, headers }) => [status, headers.get('Set-Cookie')])).toEqual(
        Array(3).fill([503, undefined]),
      )
      expect((await client.get('/plain')).status).toBe(200)
      expect(logged).toHaveLength(1)
      await server.start()
      await expect.poll(async () => (await client.get('/who')).json?.user).toBe('ada')
    })

    test('a Redis that hangs is a 503 after the time-out, on load and on save', async () => {
      const { server, app, redis, logged, client } = await setUp()
      await client.get('/login/ada')
      new RedisSession(app, { client: redis, timeout: 0.05 })
      server.freeze()
      const responses = [
        await client.get('/who'),
        await app.testClient().get('/login/bob'),
        await client.get('/plain'),
      ]
      expect(responses.map(({ status }) => status)).toEqual([503, 503, 200])
      expect(logged[0].message).toContain('did not answer within 0.05 s')
      server.thaw()
      await expect.poll(async () => (await client.get('/who')).json?.user).toBe('ada')
    })

    test('a Redis that refuses writes is a 503, and the old session stays', async () => {
      const { redis, client } = await setUp()
      await client.get('/login/ada')
      await (library === 'ioredis'
        ? redis.config('SET', 'maxmemory', '1')
        : redis.configSet('maxmemory', '1'))
      expect((await client.get('/login/bob?regenerate')).status).toBe(503)
      expect((await client.get('/who')).json.user).toBe('ada')
    })

    test.each([
      ['is full', ['CONFIG', 'SET', 'maxmemory', '1'], ['CONFIG', 'SET', 'maxmemory', '0']],
      [
        'lacks replicas',
        ['CONFIG', 'SET', 'min-replicas-to-write', '1'],
        ['CONFIG', 'SET', 'min-replicas-to-write', '0'],
      ],
    ])('a Redis that %s is logged once for each outage, though it answers reads', async (_, begin, end) => {
      const { redis, client, logged } = await setUp()
      const send = (words) => (library === 'ioredis' ? redis.call(...words) : redis.sendCommand(words))
      await client.get('/login/ada?remember')
      for (const outages of [1, 2]) {
        await send(begin)
        for (let tries = 0; tries < 3; tries++) {
          expect((await client.get('/login/bob')).status).toBe(503)
          await client.get('/who')
        }
        expect(logged).toHaveLength(outages)
        await send(end)
        expect((await client.get('/login/ada')).status).toBe(200)
      }
    })

    test('tags that were registered before it was set up hold in Redis', async () => {
      const { redis } = await setUp()
      const { app } = makeSite()
      app.sessionInterface.serializer.register({
        key: 'url',
        check: (value) => value instanceof URL,
        toJson: String,
        fromJson: (text) => new URL(text),
      })
      new RedisSession(app, { client: redis, timeout: 20 })
      const client = app.testClient()
      await client.sessionTransaction((opened) => opened.set('home', new URL('https://example.test/')))
      expect(await client.sessionTransaction((opened) => opened.get('home').host)).toBe('example.test')
    })

    test('format version 1 is read and written, and another is an empty session', async () => {
      const { redis, client } = await setUp()
      await redis.set(stored.redisKey, stored.record)
      client.setCookie('session', stored.redisId)
      vi.useFakeTimers({ toFake: ['Date'], now: new Date(stored.issuedAt) })
      onTestFinished(() => vi.useRealTimers())
      await client.sessionTransaction(async (opened) => {
        expect(opened.toObject()).toStrictEqual(contents)
        await redis.set(stored.redisKey, new Session().serialize())
        opened.modified = true
      })
      expect(await redis.get(stored.redisKey)).toBe(stored.record)
      await redis.set(stored.redisKey, stored.record.replace('"v":1', '"v":2'))
      expect((await client.get('/who')).json).toEqual({ user: null, isNew: true })
    })
  })
})

test('a missing client or a bad time-out is a set-up error', () => {
  const { app } = makeSite()
  expect(() => new RedisSession().initApp(app)).toThrow('needs a node-redis or ioredis client')
  expect(() => new RedisSession(app, { client: createClient(), timeout: 0 })).toThrow(
    'positive number of seconds',
  )
})
