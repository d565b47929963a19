import { type Ampoule, Blueprint } from 'ampoule'
import { FlaskCookieSessionInterface } from 'ampoule/flask-cookie'
import { Login } from 'ampoule/login'

interface Member {
  name: string
  hash: string
}
declare const app: Ampoule
declare function find(id: string): Promise<Member | undefined>

const form = app.get('/login', () => 'form')
const login = new Login(app, {
  loadUser: (id) => find(id),
  loginView: form,
  securityStamp: (user) => user.hash,
})

app.get('/me/<int:id>', { guards: [login.required] }, ({ id }, { locals }) => locals.user.name + id.toFixed())
new Blueprint('admin', { guards: [login.required] }).get('/', (_, { locals }) => locals.user.name)
// @ts-expect-error a user has no such property
app.get('/', { guards: [login.required] }, (_, { locals }) => locals.user.nickname)
;(await login.currentUser()) satisfies Member | undefined
// @ts-expect-error there may be no user
;(await login.currentUser()) satisfies Member
// @ts-expect-error it takes the id
await login.logIn({ name: 'Ada', hash: '' })
new Login(app, {
  loadUser: (id: string) => new Map<string, Member>().get(id) ?? null,
}) satisfies Login<Member>

app.sessionInterface = new FlaskCookieSessionInterface()
app.signer<{ id: number }>('reset').verify(undefined).id satisfies number
// @ts-expect-error a typed signer takes its own type
app.signer<{ id: number }>('reset').sign('7')
