import {
  Ampoule,
  type AnyBlueprint,
  type AppRequest,
  abort,
  Blueprint,
  g,
  type HTTPException,
  MethodView,
  makeResponse,
  NotFound,
  Response,
  urlFor,
  type ViewResult,
} from 'ampoule'

declare module 'ampoule' {
  interface Globals {
    visits: number
  }
}

type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...proof: Equal<Actual, Expected> extends true ? [] : [never]): string
}

const app = new Ampoule(import.meta.url)

// Params come from the rule, the defaults and the subdomain.
const post = app.get('/post/<int:id>/<slug>', (params) => typeOf(params).is<{ id: number; slug: string }>())
app.route('/a', { methods: ['POST'], defaults: { page: 1 }, subdomain: '<user>' }, (params) =>
  typeOf(params).is<{ page: number; user: string }>(),
)
// @ts-expect-error: the rule has no such name
app.get('/b/<int:id>', ({ name }) => name)
// @ts-expect-error: id is a number
app.get('/c/<int:id>', ({ id }) => id.toUpperCase())
// @ts-expect-error: id is a number
app.get('/d/<int:id>', (params: { id: string }) => params.id)
// @ts-expect-error: a shortcut sets the method itself
app.get('/e', { methods: ['POST'] }, () => '')
// @ts-expect-error: there is no such option
app.get('/f', { endpont: 'f' }, () => '')

// A blueprint's prefix joins in, and is optional when building.
const site = new Blueprint('site', { urlPrefix: '/<lang>' })
const page = site.get('/<int:n>', (params) => typeOf(params).is<{ lang: string; n: number }>())
const blueprints: Blueprint[] = [site, new Blueprint('plain'), new Blueprint('api', { urlPrefix: '/api' })]
for (const blueprint of blueprints satisfies AnyBlueprint[]) app.registerBlueprint(blueprint)

urlFor(post, { id: 7, slug: 'a', extra: 'query' }, { external: true })
urlFor(page, { n: 1 })
urlFor(app.get('/plain', () => ''))
urlFor('by.name', { anything: 1 })
// @ts-expect-error: the values are missing
urlFor(post)
// @ts-expect-error: slug is missing
urlFor(post, { id: 7, sulg: 'a' })
// @ts-expect-error: id is a number
urlFor(post, { id: '7', slug: 'a' })
// @ts-expect-error: lang is a string
app.urlFor(page, { n: 1, lang: 2 })

// A view that mentions its own handle needs a return annotation.
const pages = app.get('/pages/<int:n>', ({ n }): ViewResult => ({ next: urlFor(pages, { n: n + 1 }) }))
const later = app.get('/later', async (): Promise<ViewResult> => urlFor(later))

// What a view may return.
interface User {
  name: string
}
declare const user: User
app.get('/user', async () => user)
app.get('/kinds', (_params, { path }) => (path ? [user] : path === '' ? new Response() : new NotFound()))
app.get('/never', () => abort(404))
app.get('/stream', async function* () {
  yield 'a'
})
// @ts-expect-error: nothing is returned
app.get('/void', () => {})
// @ts-expect-error: nothing is returned
app.get('/async-void', async () => {})
// @ts-expect-error: a number is no response
app.get('/number', () => 404)
// @ts-expect-error: the promise must be awaited
makeResponse(Promise.resolve('a'))

// Hooks, and g.
app.beforeRequest(() => {
  g.visits++
  g.undeclared = user
})
app.afterRequest((response) => response.headers.set('X-A', '1'))
// @ts-expect-error: the assigned value would be returned
app.beforeRequest(() => Object.assign(g, { user }).user)
// @ts-expect-error: visits is a number
g.visits = 'many'

// A handler's error is typed by its code or class.
class StoreError extends Error {
  table = ''
}
app.errorHandler(StoreError, (error) => typeOf(error).is<StoreError>())
app.errorHandler(404, (error) => makeResponse({ error: error.description }, error.code))
app.errorHandler(500, (error) => typeOf(error.originalException).is<Error | undefined>())
app.errorHandler(405, (error) => error.validMethods)
app.errorHandler(410, (error: HTTPException) => error)
// @ts-expect-error: rendering does not wait
app.contextProcessor(async () => ({ user }))
// @ts-expect-error: only a 500 has it
app.errorHandler(404, (error) => `${error.originalException}`)
// @ts-expect-error: not a class of errors
app.errorHandler(Date, () => '')

// Class-based views.
class Item extends MethodView<{ id: number }> {
  constructor(readonlyTable: string) {
    super()
    void readonlyTable
  }
  get({ id }: { id: number }, request: AppRequest): ViewResult {
    return { id, path: request.path }
  }
}
class Plain extends MethodView {
  get(): ViewResult {
    return ''
  }
}
app.addUrlRule('/item/<int:id>', Item.asView('item', 'items'))
app.addUrlRule('/any/<name>', { viewFunc: Plain.asView('plain') })
// @ts-expect-error: the view needs a number
app.addUrlRule('/item/<id>', Item.asView('wrong', 'items'))
// @ts-expect-error: the constructor needs its argument
Item.asView('item')
