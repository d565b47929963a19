import { readFile, stat, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { H3, HTTPError, html, raw, serve, serveStatic, useSession } from 'h3/node'
import { findProfile, GREETING, KINDS, PAGE, receipt, thing } from './content.js'
import { announce, folder, HOST, SECRET, TEMPLATES, uploadPath, workload } from './launch.js'

// Hooks are options of the app, so each workload makes its own.
const workloads = {
  text: () => new H3().get('/', () => GREETING),
  json() {
    const app = new H3()
    for (const kind of KINDS) app.get(`/api/${kind}/:id`, (event) => thing(Number(event.context.params.id)))
    return app
  },
  hooks: () =>
    new H3({
      onRequest(event) {
        event.context.user = event.req.headers.get('x-user')
      },
      onResponse(response, event) {
        response.headers.set('x-served-for', event.context.user)
      },
    }).get('/profile', async (event) => await findProfile(event.context.user)),
  post: () => new H3().post('/orders', async (event) => receipt(await event.req.json())),
  forbidden: () =>
    new H3({
      onError(error, event) {
        event.res.status = error.status
        return { error: error.message }
      },
    }).get('/admin', () => {
      throw new HTTPError({ status: 403, message: 'Members only' })
    }),
  // A catch-all route is quicker than onError, for which h3 would make an error.
  missing: () =>
    new H3()
      .get('/', () => GREETING)
      .all('/**', (event) => {
        event.res.status = 404
        return { error: 'No such page' }
      }),
  async template() {
    const { default: nunjucks } = await import('nunjucks')
    const templates = nunjucks.configure(TEMPLATES)
    return new H3().get('/products', () => html(raw(templates.render('products.html', PAGE))))
  },
  session() {
    // By default h3 stretches the password by 8,192 rounds, four times a request. A random key needs none.
    const key = { saltBits: 256, iterations: 1, minPasswordlength: 32 }
    const seal = {
      encryption: { ...key, algorithm: 'aes-256-cbc' },
      integrity: { ...key, algorithm: 'sha256' },
      ttl: 0,
      timestampSkewSec: 60,
      localtimeOffsetMsec: 0,
    }
    const options = { password: SECRET, seal }
    return new H3()
      .get('/login', async (event) => {
        const session = await useSession(event, options)
        await session.update({ user: 'ada', visits: 0 })
        return GREETING
      })
      .get('/profile', async (event) => (await useSession(event, options)).data)
      .get('/visit', async (event) => {
        const session = await useSession(event, options)
        await session.update({ visits: session.data.visits + 1 })
        return session.data
      })
  },
  static() {
    const options = {
      getContents: (id) => readFile(join(folder, id)),
      async getMeta(id) {
        const stats = await stat(join(folder, id)).catch(() => undefined)
        return stats?.isFile() ? { size: stats.size, mtime: stats.mtimeMs } : undefined
      },
    }
    return new H3().get('/static/**', (event) => serveStatic(event, options))
  },
  upload: () =>
    new H3().post('/upload', async (event) => {
      const form = await event.req.formData()
      await writeFile(uploadPath(), form.get('file').stream())
      return { saved: true }
    }),
}

const server = await serve(await workloads[workload](), { hostname: HOST, port: 0, silent: true }).ready()
announce(new URL(server.url).port)
