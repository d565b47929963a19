import { writeFile } from 'node:fs/promises'
import { Hono } from 'hono'
import { findProfile, GREETING, KINDS, PAGE, receipt, thing } from './content.js'
import { announce, folder, HOST, SECRET, TEMPLATES, uploadPath, workload } from './launch.js'

const app = new Hono()

const workloads = {
  text() {
    app.get('/', (c) => c.text(GREETING))
  },
  json() {
    for (const kind of KINDS) app.get(`/api/${kind}/:id`, (c) => c.json(thing(Number(c.req.param('id')))))
  },
  hooks() {
    app.use(async (c, next) => {
      c.set('user', c.req.header('x-user'))
      await next()
      // c.header() would copy the finished response.
      c.res.headers.set('x-served-for', c.get('user'))
    })
    app.get('/profile', async (c) => c.json(await findProfile(c.get('user'))))
  },
  post() {
    app.post('/orders', async (c) => c.json(receipt(await c.req.json())))
  },
  async forbidden() {
    const { HTTPException } = await import('hono/http-exception')
    app.onError((error, c) => c.json({ error: error.message }, error.status))
    app.get('/admin', () => {
      throw new HTTPException(403, { message: 'Members only' })
    })
  },
  missing() {
    app.notFound((c) => c.json({ error: 'No such page' }, 404))
    app.get('/', (c) => c.text(GREETING))
  },
  async template() {
    const { default: nunjucks } = await import('nunjucks')
    const templates = nunjucks.configure(TEMPLATES)
    app.get('/products', (c) => c.html(templates.render('products.html', PAGE)))
  },
  async session() {
    const { getSignedCookie, setSignedCookie } = await import('hono/cookie')
    const options = { httpOnly: true, sameSite: 'Lax' }
    const save = (c, data) => setSignedCookie(c, 'session', JSON.stringify(data), SECRET, options)
    app.get('/login', async (c) => {
      await save(c, { user: 'ada', visits: 0 })
      return c.text(GREETING)
    })
    app.get('/profile', async (c) => c.json(JSON.parse(await getSignedCookie(c, SECRET, 'session'))))
    app.get('/visit', async (c) => {
      const session = JSON.parse(await getSignedCookie(c, SECRET, 'session'))
      session.visits += 1
      await save(c, session)
      return c.json(session)
    })
  },
  async shop() {
    const { pool } = await import('./shop.js')
    const { getSignedCookie, setSignedCookie } = await import('hono/cookie')
    const { default: nunjucks } = await import('nunjucks')
    const templates = nunjucks.configure(TEMPLATES)
    const member = async (c, next) => {
      const cookie = await getSignedCookie(c, SECRET, 'session')
      if (!cookie) return c.body(null, 401)
      c.set('customer', JSON.parse(cookie).customer)
      await next()
    }
    app.use(async (c, next) => {
      await next()
      pool.release(c.get('connection'))
    })
    app.get('/pool', (c) => c.json(pool.status()))
    app.get('/login/:customer', async (c) => {
      const session = JSON.stringify({ customer: Number(c.req.param('customer')) })
      await setSignedCookie(c, 'session', session, SECRET, { httpOnly: true, sameSite: 'Lax' })
      return c.text(GREETING)
    })
    app.get('/wishes', member, (c) => {
      c.set('connection', pool.acquire())
      return c.html(templates.render('products.html', c.get('connection').wishList(c.get('customer'))))
    })
  },
  async static() {
    const { serveStatic } = await import('@hono/node-server/serve-static')
    app.use('/static/*', serveStatic({ root: folder }))
  },
  upload() {
    app.post('/upload', async (c) => {
      const { file } = await c.req.parseBody()
      await writeFile(uploadPath(), file.stream())
      return c.json({ saved: true })
    })
  },
}

await workloads[workload]()
const options = { fetch: app.fetch, hostname: HOST, port: 0 }
if (globalThis.Bun) announce(globalThis.Bun.serve(options).port)
else (await import('@hono/node-server')).serve(options, ({ port }) => announce(port))
