import {
  Blueprint,
  checkPasswordHash,
  flash,
  generatePasswordHash,
  redirect,
  request,
  safeRedirect,
  session,
  urlFor,
} from 'ampoule'
import { readForm } from 'ampoule/forms'
import { _ } from 'ampoule/i18n'
import { Login } from 'ampoule/login'
import { AccountForm, LoginForm, RegisterForm, showForm } from './forms.js'
import { findUser, findUserByName, insertUser, updateEmail } from './users.js'

declare module 'ampoule' {
  interface SessionData {
    /** The page that `login.required` turned a stranger away from. */
    next: string
  }
}

export const login = new Login({
  loadUser: (id) => findUser(Number(id)),
  securityStamp: (user) => user.passwordHash, // a new password ends every log-in
  loginView: 'auth.login',
  loginMessage: () => _('Please log in first.'),
  useSessionForNext: true,
})

export const auth = new Blueprint('auth', { urlPrefix: '/auth' })

auth.route('/register', { methods: ['GET', 'POST'] }, async function register() {
  const form = await readForm(RegisterForm)
  if (form.ok) {
    const { username, password, email = null } = form.data
    if (insertUser(username, await generatePasswordHash(password), email)) {
      flash(_('Your account is ready. Log in to start writing.'), 'success')
      return redirect(urlFor('.login'))
    }
    form.addError('username', _('The name %(username)s is taken.', { username }))
  }
  return showForm('auth/register.html', form)
})

auth.route('/login', { methods: ['GET', 'POST'], endpoint: 'login' }, async () => {
  const form = await readForm(LoginForm)
  if (form.ok) {
    const { username, password, remember } = form.data
    const user = findUserByName(username)
    if (user && (await checkPasswordHash(user.passwordHash, password))) {
      await login.logIn(user.id, { remember })
      flash(_('Welcome, %(username)s.', { username: user.username }), 'success')
      const wanted = session.pop('next')
      return safeRedirect(request.args.get('next') ?? wanted, urlFor('blog.index'))
    }
    form.addError(null, _('Wrong username or password.'))
  }
  return showForm('auth/login.html', form)
})

auth.post('/logout', async function logout() {
  await login.logOut()
  flash(_('You are logged out.'))
  return redirect(urlFor('blog.index'))
})

// Whoever sets the address can reset the password, so this asks for the password.
auth.route(
  '/account',
  { methods: ['GET', 'POST'], guards: [login.required] },
  async function account(_params, { locals: { user } }) {
    const form = await readForm(AccountForm, { initial: user })
    if (form.ok && !(await checkPasswordHash(user.passwordHash, form.data.password))) {
      form.addError('password', _('That is not your password.'))
    }
    if (!form.ok) return showForm('auth/account.html', form)
    updateEmail(user.id, form.data.email ?? null)
    flash(_('Your changes are saved.'), 'success')
    return redirect(urlFor('.account'))
  },
)
