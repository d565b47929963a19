import {
  abort,
  Blueprint,
  checkPasswordHash,
  flash,
  g,
  generatePasswordHash,
  makeResponse,
  type Response,
  redirect,
  renderTemplate,
  request,
  session,
  urlFor,
} from 'ampoule'
import { query } from './database.js'

export interface User {
  id: number
  username: string
}

declare module 'ampoule' {
  interface Globals {
    user?: User
  }
  interface SessionData {
    userId: number
  }
}

export const auth = new Blueprint('auth', { urlPrefix: '/auth' })

auth.beforeAppRequest(() => {
  if (request.endpoint === 'static') return
  const id = session.get('userId')
  if (id !== undefined) g.user = query<User>('SELECT id, username FROM user WHERE id = ?', id)[0]
})

/** The user who is logged in. Anyone else is sent to the log-in page. */
export function requireUser(): User {
  if (g.user) return g.user
  flash('Please log in first.')
  abort(redirect(urlFor('auth.login')))
}

auth.route('/register', { methods: ['GET', 'POST'] }, async function register() {
  const page = 'auth/register.html'
  if (request.method !== 'POST') return renderTemplate(page)

  const { username, password } = await readCredentials()
  if (!/^[\w-]{1,30}$/.test(username)) return refuse(page, 'A username is 1 to 30 of a-z, 0-9, - and _.')
  if (password.length < 8) return refuse(page, 'A password needs at least 8 characters.')

  const [user] = query<User>(
    'INSERT INTO user (username, passwordHash) VALUES (?, ?) ON CONFLICT DO NOTHING RETURNING id',
    username,
    await generatePasswordHash(password),
  )
  if (!user) return refuse(page, `The name ${username} is taken.`)
  flash('Your account is ready. Log in to start writing.', 'success')
  return redirect(urlFor('.login'))
})

auth.route('/login', { methods: ['GET', 'POST'] }, async function login() {
  const page = 'auth/login.html'
  if (request.method !== 'POST') return renderTemplate(page)

  const { username, password } = await readCredentials()
  const [user] = query<User & { passwordHash: string }>('SELECT * FROM user WHERE username = ?', username)
  if (!user || !(await checkPasswordHash(user.passwordHash, password))) {
    return refuse(page, 'Wrong username or password.')
  }
  session.regenerate() // with a server-side store, an id from before the log-in is now worthless
  session.set('userId', user.id)
  flash(`Welcome, ${user.username}.`, 'success')
  return redirect(urlFor('blog.index'))
})

auth.post('/logout', function logout() {
  session.clear()
  flash('You are logged out.')
  return redirect(urlFor('blog.index'))
})

async function readCredentials(): Promise<{ username: string; password: string }> {
  const form = await request.form()
  return { username: form.get('username', '').trim(), password: form.get('password', '') }
}

/** Shows a form again, and says what is wrong with it. */
function refuse(page: string, error: string): Response {
  return makeResponse(renderTemplate(page, { error }), 400)
}
