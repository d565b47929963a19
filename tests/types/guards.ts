import {
  Ampoule,
  type AnyBlueprint,
  type AppRequest,
  abort,
  Blueprint,
  Forbidden,
  type Guard,
  type LocalsOf,
  MethodView,
  type RouteOptions,
  redirect,
  urlFor,
  type ViewFunction,
  type ViewResult,
} from 'ampoule'
import { z } from 'zod'

type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...proof: Equal<Actual, Expected> extends true ? [] : [never]): string
}

interface User {
  name: string
  isAdmin: boolean
}
declare function findUser(request: AppRequest): Promise<User | undefined>

const app = new Ampoule(import.meta.url)
const body = z.object({ title: z.string() })
const member = async (request: AppRequest) => ({ user: (await findUser(request)) ?? abort(401) })
const isAdmin = ({ locals }: AppRequest<unknown, { user: User }>) => {
  if (!locals.user.isAdmin) abort(403)
}
const tenant = ({ host }: AppRequest) =>
  host ? { tenant: host } : host === '' ? redirect('/') : new Forbidden()
const maybe = ({ host }: AppRequest) => (host ? { theme: host } : undefined)

// A route's guards type its locals, beside its params and its schema.
const books = app.post(
  '/books/<int:id>',
  { guards: [member], schema: { body } },
  (params, { locals, valid }) => {
    typeOf(params).is<{ id: number }>()
    typeOf(valid.body.title).is<string>()
    return typeOf(locals).is<{ user: User }>()
  },
)
urlFor(books, { id: 1 })
app.route('/a', { guards: [member, isAdmin, tenant, maybe] }, (_, { locals }) =>
  typeOf(locals).is<{ user: User; tenant: string; theme?: string | undefined }>(),
)
app.all('/b', { guards: [(request) => ({ path: request.path })] }, (_, { locals }) =>
  typeOf(locals.path).is<string>(),
)
app.addUrlRule('/c', { guards: [member] }, (_, { locals }) => locals.user.name)
app.websocket('/d/<room>', { guards: [member] }, (socket, { room }, { locals }) =>
  socket.send(room + locals.user.name),
)
// A later guard's value replaces an earlier one's.
app.get('/e', { guards: [member, () => ({ user: 7 })] }, (_, { locals }) => typeOf(locals.user).is<number>())
const shared = [member, tenant]
app.get('/f', { guards: shared }, (_, { locals }) => locals.user.name + locals.tenant)
declare const options: Pick<RouteOptions, 'guards'>
declare const unknownGuard: Guard
app.get('/g', options, () => '')
app.get('/h', { guards: [member, unknownGuard] }, (_, { locals }) => typeOf(locals).is<{ user: User }>())

// @ts-expect-error: no guard gives a user
app.get('/i', (_, { locals }) => locals.user)
// @ts-expect-error: no guard gives a user
app.get('/j', { guards: [tenant] }, (_, { locals }) => locals.user)
// @ts-expect-error: the view needs a user
app.get('/k', { endpoint: 'k' }, (_, request: AppRequest<unknown, { user: User }>) => request.path)
// @ts-expect-error: false lets nobody in, and is no refusal either
app.get('/l', { guards: [() => false] }, () => '')
// @ts-expect-error: nor is it when it is awaited
app.get('/m', { guards: [async () => false] }, () => '')
// @ts-expect-error: guards are a list
app.get('/n', { guards: member }, () => '')

// A blueprint's guards type the locals of its routes, and of their own guards.
const admin = new Blueprint('admin', { urlPrefix: '/<lang>', guards: [member, isAdmin] })
admin.get('/', ({ lang }, { locals }) => lang + typeOf(locals).is<{ user: User }>())
admin.websocket('/live', (socket, _, { locals }) => socket.send(locals.user.name))
admin.post('/', { guards: [({ locals }) => ({ name: locals.user.name })] }, (_, { locals }) =>
  typeOf(locals).is<{ user: User; name: string }>(),
)
admin.put('/', { endpoint: 'put' }, (_, { locals }) => locals.user.name)
const blueprints: Blueprint[] = [admin, new Blueprint('plain')]
for (const blueprint of blueprints satisfies AnyBlueprint[])
  app.registerBlueprint(blueprint, { guards: [tenant] })
app.registerBlueprint(admin)

// A class says what it needs, and its own guards or its route's give it.
class Profile extends MethodView<{ id: number }, { user: User }> {
  get(_: { id: number }, { locals }: AppRequest<unknown, LocalsOf<[typeof member]>>): ViewResult {
    return locals.user.name
  }
}
class GuardedProfile extends Profile {
  static override guards = [member]
}
app.addUrlRule('/o/<int:id>', { guards: [member] }, Profile.asView('o'))
admin.addUrlRule('/p/<int:id>', Profile.asView('p'))
app.addUrlRule('/q/<int:id>', GuardedProfile.asView('q'))
// @ts-expect-error: nothing gives the user
app.addUrlRule('/r/<int:id>', Profile.asView('r'))

// A wrapper keeps the types of the view inside it, with and without options.
declare function simple<Params>(view: ViewFunction<Params>): ViewFunction<Params>
declare function whole<Params, Valid, Locals>(
  view: ViewFunction<Params, Valid, Locals>,
): ViewFunction<Params, Valid, Locals>
type Id = { id: number }
app.get(
  '/s/<int:id>',
  simple((params) => typeOf(params).is<Id>()),
)
app.get(
  '/t/<int:id>',
  { endpoint: 't' },
  simple((params) => typeOf(params).is<Id>()),
)
app.route('/u/<int:id>', { methods: ['GET', 'POST'] }, simple(simple((params) => typeOf(params).is<Id>())))
app.addUrlRule(
  '/v/<int:id>',
  { endpoint: 'v' },
  simple((params) => typeOf(params).is<Id>()),
)
app.get(
  '/w/<int:id>',
  { defaults: { page: 1 }, subdomain: '<user>' },
  simple((params) => typeOf(params).is<{ id: number; page: number; user: string }>()),
)
admin.get(
  '/x/<int:id>',
  { endpoint: 'x' },
  whole(({ id, lang }, { locals }) => id.toFixed() + lang + locals.user.name),
)
app.post(
  '/y/<int:id>',
  { guards: [member], schema: { body } },
  whole(({ id }, { locals, valid }) => id.toFixed() + locals.user.name + valid.body.title),
)
