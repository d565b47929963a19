import { createTRPCClient, httpBatchLink } from '@trpc/client'
import { memoryAdapter } from 'better-auth/adapters/memory'
import { Redis } from 'ioredis'
import { expect, onTestFinished, test } from 'vitest'
import { captureLog } from '../../support/apps.js'
import { importRecipe } from '../../support/recipes.js'
import { describeWithRedis, startRedis } from '../../support/redis.js'
import { eachTransport, listen } from '../../support/transports.js'

test("tRPC's client makes mutations and batched queries, and gets its errors", async () => {
  const { app } = await importRecipe('fetch-libraries.md', '## tRPC')
  const client = createTRPCClient({ links: [httpBatchLink({ url: `${(await listen(app)).url}/trpc` })] })
  expect(await client.add.mutate('Thé')).toBe(1)
  expect(await Promise.all([client.list.query(), client.list.query()])).toEqual([['Thé'], ['Thé']])
  await expect(client.add.mutate('')).rejects.toMatchObject({ data: { httpStatus: 400 } })
})

eachTransport((connect) => {
  test('better-auth signs a user up, out and in, and a guard reads its session', async () => {
    const { createApp } = await importRecipe('fetch-libraries.md', '## better-auth')
    const client = await connect(
      createApp({
        database: memoryAdapter({ user: [], session: [], account: [], verification: [] }),
        secret: 'a secret for this test alone, 0123456789',
        baseURL: 'http://localhost',
        session: { cookieCache: { enabled: true } },
        logger: { disabled: true },
        telemetry: { enabled: false },
      }),
    )
    const post = (action, json) =>
      client.post(`/api/auth/${action}`, { json, headers: { Origin: 'http://localhost' } })
    const ada = { email: 'ada@example.org', password: 'correct horse' }
    expect((await client.get('/me')).status).toBe(401)
    expect((await post('sign-up/email', { ...ada, name: 'Ada' })).status).toBe(200)
    expect((await client.get('/me')).json).toEqual({ email: ada.email })
    await post('sign-out', {})
    expect((await post('sign-in/email', { ...ada, password: 'wrong horse' })).status).toBe(401)
    expect((await client.get('/me')).status).toBe(401)
    const cookies = (await post('sign-in/email', ada)).headers.getAll('Set-Cookie')
    expect(cookies.map((cookie) => cookie.split('=')[0]).sort()).toEqual([
      'better-auth.session_data',
      'better-auth.session_token',
    ])
    expect((await client.get('/me')).json).toEqual({ email: ada.email })
  })
})

async function expectLimit(first, second) {
  const logIn = (app, remoteAddr) => app.testClient().post('/login', { remoteAddr })
  for (let tries = 0; tries < 5; tries++) expect((await logIn(first, '192.0.2.1')).status).toBe(200)
  const { status, headers } = await logIn(second, '192.0.2.1')
  expect(status).toBe(429)
  expect(Number(headers.get('Retry-After'))).toSatisfy((seconds) => seconds >= 1 && seconds <= 60)
  expect((await logIn(second, '192.0.2.2')).status).toBe(200)
}

test('the rate limit refuses the sixth try from an address', async () => {
  const app = (await importRecipe('security.md', '## Rate limits')).createApp()
  await expectLimit(app, app)
})

describeWithRedis('the rate limit on Redis', () => {
  test('is shared between apps, and lets nobody in while Redis is down', async () => {
    const { createApp } = await importRecipe('security.md', '## Rate limits')
    const server = await startRedis()
    const redis = new Redis(server.url, {
      enableOfflineQueue: false,
      lazyConnect: true,
      maxRetriesPerRequest: 0,
    })
    redis.on('error', () => {})
    onTestFinished(() => {
      redis.disconnect()
      return server.close()
    })
    await redis.connect()
    const app = createApp(redis)
    captureLog(app)
    await expectLimit(app, createApp(redis))
    await server.stop()
    expect((await app.testClient().post('/login')).status).toBe(500)
  })
})
