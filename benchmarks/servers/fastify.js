// Response schemas throughout, and hooks and handlers that make no promise unless they must.
import Fastify from 'fastify'
import { findProfile, GREETING, KINDS, PAGE, receipt, thing } from './content.js'
import { announce, HOST, SECRET, STATIC, TEMPLATES, uploadPath, workload } from './launch.js'

const app = Fastify()

const string = { type: 'string' }
const integer = { type: 'integer' }
const answers = (properties, status = 200) => ({
  schema: { response: { [status]: { type: 'object', properties } } },
})

const workloads = {
  text() {
    app.get('/', () => GREETING)
  },
  json() {
    const shape = {
      id: integer,
      name: string,
      price: { type: 'number' },
      tags: { type: 'array', items: string },
    }
    for (const kind of KINDS)
      app.get(`/api/${kind}/:id`, answers(shape), (request) => thing(Number(request.params.id)))
  },
  hooks() {
    app.decorateRequest('user', '')
    app.addHook('onRequest', (request, _reply, done) => {
      request.user = request.headers['x-user']
      done()
    })
    app.addHook('onSend', (request, reply, payload, done) => {
      reply.header('x-served-for', request.user)
      done(null, payload)
    })
    app.get(
      '/profile',
      answers({ user: string, plan: string }),
      async (request) => await findProfile(request.user),
    )
  },
  post() {
    app.post('/orders', answers({ customer: string, items: integer }), (request) => receipt(request.body))
  },
  forbidden() {
    app.setErrorHandler((error, _request, reply) => {
      reply.code(error.statusCode).send({ error: error.message })
    })
    app.get('/admin', answers({ error: string }, 403), () => {
      const error = new Error('Members only')
      error.statusCode = 403
      throw error
    })
  },
  missing() {
    app.setNotFoundHandler((_request, reply) => {
      reply.code(404).send({ error: 'No such page' })
    })
    app.get('/', () => GREETING)
  },
  async template() {
    const { default: nunjucks } = await import('nunjucks')
    await app.register(import('@fastify/view'), { engine: { nunjucks }, templates: TEMPLATES })
    app.get('/products', (_request, reply) => reply.viewAsync('products.html', PAGE))
  },
  async session() {
    await app.register(import('@fastify/secure-session'), { key: Buffer.from(SECRET), cookie: { path: '/' } })
    app.get('/login', ({ session }) => {
      session.set('user', 'ada')
      session.set('visits', 0)
      return GREETING
    })
    app.get('/profile', answers({ user: string, visits: integer }), ({ session }) => ({
      user: session.get('user'),
      visits: session.get('visits'),
    }))
    app.get('/visit', answers({ user: string, visits: integer }), ({ session }) => {
      const visits = session.get('visits') + 1
      session.set('visits', visits)
      return { user: session.get('user'), visits }
    })
  },
  async shop() {
    const { pool } = await import('./shop.js')
    const { default: nunjucks } = await import('nunjucks')
    await app.register(import('@fastify/view'), { engine: { nunjucks }, templates: TEMPLATES })
    await app.register(import('@fastify/secure-session'), { key: Buffer.from(SECRET), cookie: { path: '/' } })
    app.decorateRequest('customer', 0)
    app.decorateRequest('database', null)
    const member = (request, reply, done) => {
      request.customer = request.session.get('customer')
      if (request.customer === undefined) reply.code(401).send()
      else done()
    }
    app.addHook('onResponse', (request, _reply, done) => {
      pool.release(request.database)
      done()
    })
    app.get('/pool', () => pool.status())
    app.get('/login/:customer', ({ session, params }) => {
      session.set('customer', Number(params.customer))
      return GREETING
    })
    app.get('/wishes', { onRequest: member }, (request, reply) => {
      request.database = pool.acquire()
      return reply.viewAsync('products.html', request.database.wishList(request.customer))
    })
  },
  async static() {
    await app.register(import('@fastify/static'), { root: STATIC, prefix: '/static/' })
  },
  async upload() {
    const { createWriteStream } = await import('node:fs')
    const { pipeline } = await import('node:stream/promises')
    await app.register(import('@fastify/multipart'), { limits: { fileSize: 1024 ** 3 } })
    app.post('/upload', answers({ saved: { type: 'boolean' } }), async (request) => {
      const { file } = await request.file()
      await pipeline(file, createWriteStream(uploadPath()))
      return { saved: true }
    })
  },
}

await workloads[workload]()
await app.listen({ host: HOST, port: 0 })
announce(app.server.address().port)
