import { BaseConverter, Rule, type RuleParams, UrlMap } from '@ampoule/toolkit'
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
