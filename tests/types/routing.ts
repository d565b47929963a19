import {
  BaseConverter,
  createEnviron,
  EndpointPrefix,
  type HTTPException,
  type MapAdapter,
  Rule,
  type RuleParams,
  Subdomain,
  Submount,
  UrlMap,
} from '@ampoule/toolkit'
import { type RouteHandle, urlFor } from 'ampoule'
import { expectTypeOf } from 'vitest'

declare module '@ampoule/toolkit' {
  interface ConverterTypes {
    commaList: string[]
  }
}

declare module 'ampoule' {
  interface ConverterTypes {
    calendarDay: Date
  }
}

expectTypeOf<RuleParams<'/post/<int:id>'>>().toEqualTypeOf<{ id: number }>()
expectTypeOf<keyof RuleParams<'/about'>>().toBeNever()
expectTypeOf<RuleParams<'/<a>.<b>/<path:c>'>>().toEqualTypeOf<{ a: string; b: string; c: string }>()
expectTypeOf<RuleParams<'/<int(min=1):n>/<float:f>/<uuid:u>'>>().toEqualTypeOf<{
  n: number
  f: number
  u: string
}>()
expectTypeOf<RuleParams<'/<any(a, b):x>'>>().toEqualTypeOf<{ x: 'a' | 'b' }>()
expectTypeOf<RuleParams<`/<any(1 ,"a, b", 'c>:',):x>/<y>`>>().toEqualTypeOf<{
  x: '1' | 'a, b' | 'c>:'
  y: string
}>()
expectTypeOf<RuleParams<'/<commaList:a>/<calendarDay:b>'>>().toEqualTypeOf<{ a: string[]; b: Date }>()
expectTypeOf<RuleParams<'/<undeclared("(a|b):c"):x>'>>().toEqualTypeOf<{ x: unknown }>()
expectTypeOf<RuleParams<string>>().toEqualTypeOf<Record<string, unknown>>()
expectTypeOf<RuleParams<'/<a>' | '/<int:b>'>>().toEqualTypeOf<{ a: string } | { b: number }>()

declare const params: RuleParams<'/post/<int:id>'>
// @ts-expect-error: the rule has no such variable
params.slug
// @ts-expect-error: an int is a number
params.id satisfies string

class CommaList extends BaseConverter<string[]> {
  override regex = '[\\w,]+'
  constructor(map: UrlMap, _separator: string, _options?: { max: number }) {
    super(map)
  }
  override toValue(text: string): string[] {
    return text.split(',')
  }
  override toUrl(items: string[]): string {
    return items.join(',')
  }
}

class Slug extends BaseConverter {
  override regex = /[a-z-]+/
}

const map = new UrlMap([], { converters: { commaList: CommaList } })
map.converters.slug = Slug
// @ts-expect-error: a converter is given as its class
map.converters.slug = new Slug(map)
// @ts-expect-error: methods are a list
map.add(new Rule('/', { methods: 'GET' }))

// Comparing the endpoint of a match narrows its values.
const site = new UrlMap([
  new Rule('/', { endpoint: 'index' }),
  new Rule('/post/<int:id>', { endpoint: 'post', methods: ['GET'] }),
  new Rule('/user/<id>', { endpoint: 'user' }),
  new Rule('/all/', { endpoint: 'all', defaults: { page: 1 } }),
  new Rule('/all/<int:page>', { endpoint: 'all' }),
  new Rule('/home', { endpoint: 'home', subdomain: '<owner>' }),
  new Rule('/unnamed/<float:size>'),
  new EndpointPrefix('blog.', [
    new Submount('/<any(en, de):language>', [
      new Rule('/', { endpoint: 'index' }),
      new Rule('/<slug>', { endpoint: 'show' }),
    ]),
  ]),
  new Subdomain('<any(eu, us):language>', [new Rule('/', { endpoint: 'region' })]),
])
const found = site.bind('example.org').match()
if (found.endpoint === 'post') expectTypeOf(found.values.id).toEqualTypeOf<number>()
if (found.endpoint === 'post') expectTypeOf(found.values.slug).toBeUnknown()
if (found.endpoint === 'user') expectTypeOf(found.values.id).toEqualTypeOf<string>()
if (found.endpoint === 'all') expectTypeOf(found.values.page).toEqualTypeOf<number>()
if (found.endpoint === 'home') expectTypeOf(found.values.owner).toEqualTypeOf<string>()
if (found.endpoint === '/unnamed/<float:size>') expectTypeOf(found.values.size).toEqualTypeOf<number>()
if (found.endpoint === 'region') expectTypeOf(found.values.language).toEqualTypeOf<'eu' | 'us'>()
expectTypeOf(found.values.id).toBeUnknown()

const { endpoint, values } = site.bindToEnviron(createEnviron()).match()
switch (endpoint) {
  case 'blog.show':
    expectTypeOf(values.slug).toEqualTypeOf<string>()
    expectTypeOf(values.language).toEqualTypeOf<'en' | 'de'>()
    break
  case 'added later':
    expectTypeOf(values.anything).toBeUnknown()
}

const rules = [new Rule('/', { endpoint: 'index' }), new Rule('/<int:id>', { endpoint: 'show' })]
const fromList = new UrlMap(rules).bind('example.org').match()
if (fromList.endpoint === 'show') expectTypeOf(fromList.values.id).toEqualTypeOf<number>()
if (fromList.endpoint === 'index') expectTypeOf(fromList.values.id).toBeUnknown()

// Code that treats all rules, maps and matches alike still compiles.
class OwnRule extends Rule {}
class OwnMap extends UrlMap {}
declare const anyRule: Rule
rules.push(new Rule('/<name>', { endpoint: 'show' }), new Rule('/b'), new OwnRule('/c'), anyRule)
const groups = [new Submount('/a', rules)]
groups.push(new Submount('/b', [anyRule]))
let current = new UrlMap([new Rule('/<int:a>', { endpoint: 'a' })])
current = new UrlMap([new Rule('/<b>', { endpoint: 'b' })])
current = new UrlMap(groups)
current = new OwnMap()
current = site
let adapter = current.bind('example.org')
adapter = map.bind('example.org')
adapter = site.bind('example.org')
adapter satisfies MapAdapter
site satisfies UrlMap
found satisfies { endpoint: string; values: Record<string, unknown> }
expectTypeOf(map.bind('example.org').match()).toEqualTypeOf<{
  endpoint: string
  values: Record<string, unknown>
}>()
expectTypeOf(new Slug(site).map).toEqualTypeOf<UrlMap>()
// @ts-expect-error: a misspelt option is still refused
new Rule('/', { endpont: 'index' })

expectTypeOf(adapter.dispatch(() => 1)).toEqualTypeOf<number | HTTPException>()
expectTypeOf(adapter.dispatch(async () => 1, '/a')).toEqualTypeOf<
  Promise<number | HTTPException> | HTTPException
>()

// urlFor can be wrapped, and its values' type can be given by hand.
declare const handle: RouteHandle<{ id: number }>
declare const either: string | RouteHandle<{ page?: number }>
const link = (...args: Parameters<typeof urlFor>): string => urlFor(...args)
link('index')
link('post', { id: 1 }, { external: true })
urlFor<{ id: number }>(handle, { id: 1 })
urlFor('post', new URLSearchParams('id=1'))
urlFor(either)
urlFor satisfies (endpoint: string, values?: object) => string
