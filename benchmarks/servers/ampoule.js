import { Ampoule, abort, g, makeResponse, Response, renderTemplate, session } from 'ampoule'
import { findProfile, GREETING, KINDS, PAGE, receipt, thing } from './content.js'
import { announce, form, HOST, SECRET, STATIC, uploadPath, workload } from './launch.js'

const app = new Ampoule(import.meta.url, workload === 'static' ? { staticFolder: STATIC } : {})

const workloads = {
  text() {
    app.get('/', () => new Response(GREETING, { mimetype: 'text/plain' }))
  },
  json() {
    for (const kind of KINDS) app.get(`/api/${kind}/<int:id>`, ({ id }) => thing(id))
  },
  hooks() {
    app.beforeRequest((request) => {
      g.user = request.headers.get('x-user')
    })
    app.afterRequest((response) => {
      response.headers.set('x-served-for', g.user)
    })
    app.get('/profile', async () => await findProfile(g.user))
  },
  post() {
    app.post('/orders', async (_params, request) => receipt(await request.json()))
  },
  forbidden() {
    app.errorHandler(403, (error) => makeResponse({ error: error.description }, 403))
    app.get('/admin', () => abort(403, 'Members only'))
  },
  missing() {
    app.errorHandler(404, () => makeResponse({ error: 'No such page' }, 404))
    app.get('/', () => GREETING)
  },
  template() {
    app.get('/products', () => renderTemplate('products.html', PAGE))
  },
  session() {
    app.config.SECRET_KEY = SECRET
    app.get('/login', () => {
      session.set('user', 'ada')
      session.set('visits', 0)
      return GREETING
    })
    app.get('/profile', () => ({ user: session.get('user'), visits: session.get('visits') }))
    app.get('/visit', () => {
      const visits = session.get('visits') + 1
      session.set('visits', visits)
      return { user: session.get('user'), visits }
    })
  },
  async shop() {
    const { pool } = await import('./shop.js')
    app.config.SECRET_KEY = SECRET
    const member = () => ({ customer: session.get('customer') ?? abort(401) })
    app.teardownRequest(() => pool.release(g.connection))
    app.get('/pool', () => pool.status())
    app.get('/login/<int:customer>', ({ customer }) => {
      session.set('customer', customer)
      return GREETING
    })
    app.get('/wishes', { guards: [member] }, (_params, request) => {
      g.connection = pool.acquire()
      return renderTemplate('products.html', g.connection.wishList(request.locals.customer))
    })
  },
  static() {},
  upload() {
    app.post('/upload', async (_params, request) => {
      const files = await request.files()
      await files.require('file').save(uploadPath())
      return { saved: true }
    })
  },
}

const forms = {
  default: () => app.run({ host: HOST, port: 0 }),
  teardown() {
    app.teardownRequest(() => g.connection?.close())
    return forms.default()
  },
  'no-bursts': () => app.run({ host: HOST, port: 0, writeBursts: false }),
  fetch: () => announce(globalThis.Bun.serve({ fetch: app.fetch, hostname: HOST, port: 0 }).port),
  async listener() {
    const { createServer } = await import('node:http')
    const { toNodeListener } = await import('ampoule/toolkit')
    await app.startup()
    const server = createServer(toNodeListener(app)).listen(0, HOST, () => announce(server.address().port))
  },
}

await workloads[workload]()
await forms[form]()
