import { join } from 'node:path'
import { abort, makeResponse, redirect } from 'ampoule'
import pg from 'pg'
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import { captureLog } from '../support/apps.js'
import { fileTree } from '../support/file-tree.js'
import { gate } from '../support/gate.js'
import { describeWithPostgres, startPostgres } from '../support/postgres.js'
import { importRecipe } from '../support/recipes.js'
import { listen } from '../support/transports.js'

afterEach(() => {
  vi.unstubAllEnvs()
  vi.unstubAllGlobals()
})

test('the SQLite app keeps its notes across a restart', async () => {
  vi.stubEnv('DATABASE', join(fileTree(), 'notes.sqlite'))
  const title = "'); DROP TABLE notes; --"
  const { app: first } = await importRecipe('databases.md', '## SQLite')
  expect((await first.testClient().post('/notes', { form: { title } })).json).toEqual({ id: 1 })
  await first.shutdown()

  const { app } = await importRecipe('databases.md', '## SQLite')
  onTestFinished(() => app.shutdown())
  expect((await app.testClient().get('/notes/1')).json).toEqual({ id: 1, title })
  expect((await app.testClient().get('/notes/2')).status).toBe(404)
})

describeWithPostgres('with PostgreSQL', () => {
  let postgres: Awaited<ReturnType<typeof startPostgres>>
  let observer: pg.Client
  beforeAll(async () => {
    postgres = await startPostgres()
    observer = new pg.Client(postgres.url)
    await observer.connect()
    await observer.query(`
      CREATE TABLE notes (id serial PRIMARY KEY, title text UNIQUE DEFERRABLE INITIALLY DEFERRED);
      CREATE TABLE tags (note integer, name text CHECK (name <> ''));
      CREATE TABLE outbox (id serial PRIMARY KEY, address text NOT NULL, due timestamptz NOT NULL DEFAULT now())`)
  })
  afterAll(async () => {
    await observer?.end()
    await postgres?.close()
  })

  const column = async (sql) => (await observer.query({ text: sql, rowMode: 'array' })).rows.flat()
  const titles = () => column('SELECT title FROM notes')

  /** The app under `heading`, on the guide's database module and empty tables. */
  async function setUp(page = 'databases.md', heading = '## PostgreSQL') {
    await observer.query('TRUNCATE notes, tags, outbox RESTART IDENTITY')
    vi.stubEnv('DATABASE_URL', postgres.url)
    const { pool, query, initDatabase } = await importRecipe(
      'databases.md',
      '### A transaction for each request',
    )
    vi.stubGlobal('query', query)
    vi.stubGlobal('initDatabase', initDatabase)
    const { app } = await importRecipe(page, heading)
    onTestFinished(() => (pool.ending ? undefined : pool.end()))
    const insert = () => query("INSERT INTO notes (title) VALUES ('a')")
    return { app, pool, query, insert, log: captureLog(app), client: app.testClient() }
  }

  test('a note is committed before its response is sent, and one connection is reused', async () => {
    const { app, client, pool } = await setUp()
    const seen = []
    app.signals.requestFinished.connect(async () => seen.push(await titles()))
    expect((await client.post('/notes', { form: { title: 'a', tag: ['x', 'y'] } })).status).toBe(201)
    expect(seen).toEqual([['a']])
    expect(await column('SELECT name FROM tags')).toEqual(['x', 'y'])
    expect((await client.get('/notes/1')).json).toEqual({ title: 'a' })
    expect((await client.get('/notes/99999999999')).status).toBe(404)
    expect([pool.totalCount, pool.idleCount]).toEqual([1, 1])
  })

  test('a request that makes no query takes no connection', async () => {
    const { client, pool } = await setUp()
    expect([(await client.get('/missing')).status, pool.totalCount]).toEqual([404, 0])
  })

  test.each([
    ['a returned 422', 422, () => makeResponse('no', 422)],
    ['an abort', 403, () => abort(403)],
    ['an unhandled error', 500, () => JSON.parse('{')],
    ['an error whose handler redirects', 302, () => abort(409)],
    ['a failed statement', 500, (query) => query("INSERT INTO tags VALUES (1, '')")],
    ['a failed statement that the view catches', 500, (query) => query('SELECT 1 / 0').catch(() => 'fine')],
    ['a commit that fails', 500, (query) => query("INSERT INTO notes (title) VALUES ('a')")],
  ])('%s stores nothing, and gives the connection back', async (_, status, finish) => {
    const { app, client, pool, query, insert } = await setUp()
    app.errorHandler(409, () => redirect('/'))
    app.post('/', () => insert().then(() => finish(query)))
    expect((await client.post('/')).status).toBe(status)
    expect([await titles(), pool.totalCount - pool.idleCount]).toEqual([[], 0])
  })

  test('an after-hook that fails stores nothing, even if the 500 handler redirects', async () => {
    const { app, client } = await setUp()
    app.errorHandler(500, () => redirect('/'))
    app.afterRequest((response) => void (response.status === 201 && JSON.parse('{')))
    expect((await client.post('/notes', { form: { title: 'a' } })).status).toBe(302)
    expect(await titles()).toEqual([])
  })

  test('an error that propagates to a test gives the connection back', async () => {
    const { app, client, pool } = await setUp()
    app.config.TESTING = true
    await expect(client.post('/notes', { form: { title: 'a', tag: '' } })).rejects.toThrow('check constraint')
    expect([await titles(), pool.idleCount]).toEqual([[], 1])
  })

  test('a view that times out loses its connection, and its later queries throw', async () => {
    const { app, client, pool, insert } = await setUp()
    const [resume, late] = [gate(), gate()]
    app.post('/', { timeout: 0.3 }, async () => {
      await insert().catch(() => {}) // on a loaded machine, the time-out may come first
      await resume.opened
      late.open(await insert().catch((error) => error))
      return 'late'
    })
    expect((await client.post('/')).status).toBe(503)
    await expect.poll(() => pool.totalCount).toBe(0)
    resume.open()
    expect(await late.opened).toBeInstanceOf(Error)
    expect([await titles(), pool.totalCount]).toEqual([[], 0])
  })

  test('a client that leaves during a query frees the connection without waiting for it', async () => {
    const { app, pool, query, insert, log } = await setUp()
    app.post('/', () => insert().then(() => query('SELECT pg_advisory_xact_lock(1)')))
    await observer.query('SELECT pg_advisory_lock(1)')
    const site = await listen(app)
    const leaving = new AbortController()
    const asking = fetch(site.url, { method: 'POST', signal: leaving.signal }).catch(() => {})
    await expect.poll(() => column('SELECT pid FROM pg_locks WHERE NOT granted')).toHaveLength(1)
    leaving.abort()
    await asking
    await expect.poll(() => pool.totalCount).toBe(0)
    await observer.query('SELECT pg_advisory_unlock(1)')
    await site.close()
    expect([await titles(), log]).toEqual([[], []])
  })

  test('a streamed body cannot write to the ended transaction', async () => {
    const { app, client, insert } = await setUp()
    app.get('/', async function* () {
      yield await insert().catch((error) => error.message)
    })
    expect((await client.get('/')).text).toContain('Use pool.query')
  })

  test('a connection that breaks fails its request, and the next request gets a new one', async () => {
    const { app, client, query, insert } = await setUp()
    app.post('/', async () => {
      await insert()
      const [{ pid }] = await query('SELECT pg_backend_pid() AS pid')
      await observer.query('SELECT pg_terminate_backend($1, 10000)', [pid])
      return 'stored'
    })
    expect((await client.post('/')).status).toBe(500)
    expect((await client.post('/notes', { form: { title: 'b' } })).status).toBe(201)
    expect(await titles()).toEqual(['b'])
  })

  test('shutdown closes the pool', async () => {
    const { app, pool } = await setUp()
    const site = await listen(app)
    expect([(await fetch(`${site.url}/notes/1`)).status, pool.totalCount]).toEqual([404, 1])
    await site.close()
    expect([pool.ended, pool.totalCount]).toEqual([true, 0])
  })

  test('the queue of the guide to background work sends each mail, and retries one that failed', async () => {
    const { app, client, log } = await setUp('background-work.md', '## Through a queue')
    const sendWelcome = vi.fn().mockRejectedValueOnce(new Error('No mail server'))
    vi.stubGlobal('sendWelcome', sendWelcome)
    for (const email of ['a@example.org', 'b@example.org']) await client.post('/sign-up', { form: { email } })
    await app.testCliRunner().invoke('send-mail')
    expect(await column('SELECT address FROM outbox')).toEqual(['a@example.org'])
    expect(log).toMatchObject([{ msg: 'A mail was not sent' }])

    await observer.query('UPDATE outbox SET due = now()')
    await app.testCliRunner().invoke('send-mail')
    expect(sendWelcome.mock.calls.flat()).toEqual(['a@example.org', 'b@example.org', 'a@example.org'])
    expect(await column('SELECT address FROM outbox')).toEqual([])
  })
})
