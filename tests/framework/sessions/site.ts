import { createHash } from 'node:crypto'
import { Ampoule, session } from 'ampoule'

/** An app with the usual uses of a session. `logged` collects the errors that it logs. */
export function makeSite(config = {}) {
  const app = new Ampoule(import.meta.url)
  app.config.update({ SECRET_KEY: 'a secret for tests', ...config })
  const logged = []
  app.logger = { error: ({ err }) => logged.push(err), warn() {}, info() {}, debug() {} }
  app.get('/plain', () => 'plain')
  app.get('/who', () => ({ user: session.get('user', null), isNew: session.isNew }))
  app.get('/login/<user>', ({ user }, request) => {
    session.set('user', user)
    if (request.args.has('remember')) session.permanent = true
    if (request.args.has('regenerate')) session.regenerate()
    return 'in'
  })
  app.get('/logout', () => {
    session.clear()
    return 'out'
  })
  return { app, logged }
}

/** Who the app takes the bearer of this cookie for. */
export async function bearerOf(app, cookie) {
  const response = await app.testClient().get('/who', { headers: { Cookie: `session=${cookie}` } })
  if (response.status !== 200) throw new Error(`The app answered ${response.status}.`)
  return response.json.user
}

/** Text that compresses badly, the same on every run. */
export function noise(length, seed = '') {
  return createHash('shake256', { outputLength: length })
    .update(String(seed))
    .digest('base64url')
    .slice(0, length)
}
