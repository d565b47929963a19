import express from 'express'
import { findProfile, GREETING, KINDS, PAGE, receipt, thing } from './content.js'
import { announce, HOST, SECRET, STATIC, TEMPLATES, UPLOADS, workload } from './launch.js'

// The others neither hash each body nor name themselves.
const app = express().disable('etag').disable('x-powered-by')

const workloads = {
  text() {
    app.get('/', (_req, res) => res.type('text/plain').send(GREETING))
  },
  json() {
    for (const kind of KINDS)
      app.get(`/api/${kind}/:id`, (req, res) => res.json(thing(Number(req.params.id))))
  },
  hooks() {
    app.use((req, res, next) => {
      res.locals.user = req.headers['x-user']
      // Express has no after-hook: its middleware wraps writeHead for that.
      const { writeHead } = res
      res.writeHead = (...args) => {
        res.setHeader('x-served-for', res.locals.user)
        return writeHead.apply(res, args)
      }
      next()
    })
    app.get('/profile', async (_req, res) => res.json(await findProfile(res.locals.user)))
  },
  post() {
    app.post('/orders', express.json(), (req, res) => res.json(receipt(req.body)))
  },
  forbidden() {
    app.get('/admin', () => {
      const error = new Error('Members only')
      error.status = 403
      throw error
    })
    app.use((error, _req, res, _next) => res.status(error.status).json({ error: error.message }))
  },
  missing() {
    app.get('/', (_req, res) => res.send(GREETING))
    app.use((_req, res) => res.status(404).json({ error: 'No such page' }))
  },
  async template() {
    const { default: nunjucks } = await import('nunjucks')
    const templates = nunjucks.configure(TEMPLATES)
    app.get('/products', (_req, res) => res.send(templates.render('products.html', PAGE)))
  },
  async session() {
    const { default: cookieSession } = await import('cookie-session')
    app.use(cookieSession({ keys: [SECRET], sameSite: 'lax' }))
    app.get('/login', (req, res) => {
      req.session = { user: 'ada', visits: 0 }
      res.send(GREETING)
    })
    app.get('/profile', ({ session }, res) => res.json({ user: session.user, visits: session.visits }))
    app.get('/visit', ({ session }, res) => {
      session.visits += 1
      res.json({ user: session.user, visits: session.visits })
    })
  },
  static() {
    app.use('/static', express.static(STATIC))
  },
  async upload() {
    const { default: multer } = await import('multer')
    app.post('/upload', multer({ dest: UPLOADS }).single('file'), (_req, res) => res.json({ saved: true }))
  },
}

await workloads[workload]()
const server = app.listen(0, HOST, () => announce(server.address().port))
