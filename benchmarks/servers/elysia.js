import { Elysia } from 'elysia'
import { findProfile, KINDS, receipt, thing } from './content.js'
import { announce, HOST, workload } from './launch.js'

const app = new Elysia()

const workloads = {
  json() {
    for (const kind of KINDS) app.get(`/api/${kind}/:id`, ({ params }) => thing(Number(params.id)))
  },
  hooks() {
    app
      .derive(({ headers }) => ({ user: headers['x-user'] }))
      .onAfterHandle(({ set, user }) => {
        set.headers['x-served-for'] = user
      })
      .get('/profile', async ({ user }) => await findProfile(user))
  },
  post() {
    app.post('/orders', ({ body }) => receipt(body))
  },
  forbidden() {
    app.onError(({ error, status }) => status(403, { error: error.message }))
    app.get('/admin', () => {
      throw new Error('Members only')
    })
  },
}

workloads[workload]()
app.listen({ hostname: HOST, port: 0 }, ({ port }) => announce(port))
