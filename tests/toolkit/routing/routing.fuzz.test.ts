import { BuildError, Rule, UrlMap } from '@ampoule/toolkit'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { check } from '../../support/property.js'
import { bound, outcome } from './bound.js'

/** Counts a property's outcomes, so that a test can prove that each of them was reached. */
function tally() {
  const counts = {}
  return {
    add(name) {
      counts[name] = (counts[name] ?? 0) + 1
    },
    /** The outcomes that came at least `times` times, sorted. */
    reached: (times) =>
      Object.keys(counts)
        .filter((name) => counts[name] >= times)
        .sort(),
  }
}

const joined = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((list) => list.join(''))

/** Numbers the variables, which are written with `$` for a name. */
function named(rule) {
  let count = 0
  return rule.replaceAll('$', () => `v${count++}`)
}

test('any text is a rule that keeps all its parts, or a set-up error', () => {
  const pieces = [
    '/',
    '<',
    '>',
    ':',
    '(',
    ')',
    ',',
    '=',
    '"',
    ' ',
    'a',
    '1',
    'int',
    '<a>',
    '<int(',
    '<any(',
    '):b>',
  ]
  const outcomes = tally()
  check(
    fc.property(joined(pieces, 8), (text) => {
      let rule: Rule
      try {
        ;[rule] = bound([`/${text}`]).map.iterRules()
      } catch (error) {
        expect(error.message).toMatch(/^Bad URL rule/)
        outcomes.add('error')
        return
      }
      outcomes.add(rule.arguments.size > 0 ? 'variables' : 'literal')
      const outline = rule.parts.map((part) =>
        part.text ? part.text.replace(/[()]/g, '\\$&') : `<.*${part.name}>`,
      )
      expect(`/${text}`).toMatch(new RegExp(`^${outline.join('')}$`))
    }),
    3000,
  )
  expect(outcomes.reached(20)).toEqual(['error', 'literal', 'variables'])
})

test('variables split a path as a backtracking regex does', () => {
  const tokens = {
    '<$>': ['([^/]+)', String],
    '<string(2, 3):$>': ['([^/]{2,3})', String],
    '<int:$>': ['(\\d+)', Number],
    '<int(signed=True):$>': ['(-?\\d+)', Number],
    '<float:$>': ['(\\d+\\.\\d+)', Number],
    '<any(a, a1):$>': ['(a1|a)', String],
    '<path:$>': ['([^/].*?)', String],
    '-': ['-'],
    '.': ['\\.'],
    '/a': ['/a'],
  }
  const shapes = fc.array(fc.constantFrom(...Object.keys(tokens)), { minLength: 1, maxLength: 4 })
  const outcomes = tally()
  check(
    fc.property(shapes, joined(['a', '1', '1', '-', '.', '/a', '🎉'], 8), (shape, text) => {
      const rule = named(`/x${shape.join('')}`)
      const groups = new RegExp(`^${shape.map((token) => tokens[token][0]).join('')}$`, 'u').exec(text)
      const values = shape
        .flatMap((token) => tokens[token][1] ?? [])
        .map((convert, index) => [`v${index}`, convert(groups?.[index + 1])])
      outcomes.add(groups ? 'match' : 'miss')
      expect(outcome(bound([rule]), encodeURI(`/x${text}`))).toEqual(
        groups ? [rule, Object.fromEntries(values)] : 404,
      )
    }),
    5000,
  )
  expect(outcomes.reached(101)).toEqual(['match', 'miss'])
})

/** Segments from the best to the worst, each with a regex. Those that overlap have distinct ranks. */
const SEGMENTS = [
  ['a', 'a'],
  ['1', '1'],
  ['a.a', 'a\\.a'],
  ['<$>.aaa', '[^/]+\\.aaa'],
  ['<$>.a', '[^/]+\\.a'],
  ['<$>.<$>', '[^/]+\\.[^/]+'],
  ['<int(max=5):$>', '[0-5]'],
  ['<int:$>', '\\d+'],
  ['<any(a, b):$>', '(?:a|b)'],
  ['<string(length=1):$>', '[^/]'],
  ['<$>', '[^/]+'],
  ['<path:$>', '[^/].*'],
]
const PATH = SEGMENTS.length - 1

/** Tries every rule, then sorts those that match. */
function reference(specs, path, method) {
  const candidates = specs.flatMap((spec) => {
    const body = spec.ranks.map((rank) => `/${SEGMENTS[rank][1]}`).join('')
    const takes = (text) => new RegExp(`^${body}${spec.slash ? '(?<!/)/' : ''}$`).test(text)
    const allowed = spec.method === method
    if (takes(path)) return { spec, allowed, order: spec.slash ? 0 : 1 }
    return spec.slash && allowed && takes(`${path}/`) ? { spec, allowed, order: 2 } : []
  })
  const key = ({ spec, order }) => String.fromCharCode(...spec.ranks.map((rank) => rank + 10), order)
  const [best] = candidates.filter(({ allowed }) => allowed).sort((a, b) => (key(a) < key(b) ? -1 : 1))
  if (best) return best.order === 2 ? `${path}/` : best.spec.endpoint
  return candidates.length > 0 ? 405 : 404
}

test('the matcher agrees with a slow reference, in either order', () => {
  const spec = fc
    .record({
      ranks: fc.array(fc.nat(PATH), { minLength: 1, maxLength: 2 }),
      slash: fc.boolean(),
      method: fc.constantFrom('PUT', 'POST'),
    })
    .map(({ ranks, slash, method }) => {
      const cut = ranks[0] === PATH ? [PATH] : ranks
      const rule = named(cut.map((rank) => `/${SEGMENTS[rank][0]}`).join('') + (slash ? '/' : ''))
      return { ranks: cut, slash, method, rule, endpoint: `${method} ${rule}` }
    })
  const specs = fc.uniqueArray(spec, { selector: ({ endpoint }) => endpoint, maxLength: 60, size: 'max' })
  const segment = fc.constantFrom('/a', '/b', '/1', '/7', '/77', '/a.a', '/b.a', '/b.aaa', '/c.d', '/long')
  const path = fc
    .tuple(fc.array(segment, { minLength: 1, maxLength: 3 }), fc.constantFrom('', '/'))
    .map((pieces) => pieces.flat().join(''))
  const outcomes = tally()
  check(
    fc.property(specs, fc.array(path, { minLength: 10 }), (specs, paths) => {
      const rules = specs.map(({ rule, endpoint, method }) => [rule, { endpoint, methods: [method] }])
      for (const urls of [bound(rules), bound(rules.toReversed())]) {
        const actual = paths.map((path) => [outcome(urls, path, 'PUT')].flat()[0])
        expect(actual).toEqual(paths.map((path) => reference(specs, path, 'PUT')))
        for (const each of actual)
          outcomes.add(typeof each === 'number' ? each : each.startsWith('/') ? 'redirect' : 'match')
      }
    }),
  )
  expect(outcomes.reached(10)).toEqual(['404', '405', 'match', 'redirect'])
})

const awkward = joined(
  ['/', '.', '..', '%', '%2F', '\\', '?', '#', ' ', '\t', '\n', 'a', 'ü', '🎉', '\u{10FC00}'],
  5,
)

test('what is built reaches the map unchanged through a URL parser, and matches back', () => {
  const text = fc.oneof(awkward, fc.string({ unit: 'binary' }))
  const rules = [
    '/<a>',
    '/<path:a>',
    '/<path:a>/',
    '/ü/<path:a>/edit',
    '/<a>/<int(signed=True):n>/<float:f>/',
  ]
  const numbers = fc.record({
    n: fc.maxSafeInteger(),
    f: fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }),
  })
  const outcomes = tally()
  check(
    fc.property(fc.constantFrom(...rules), text, numbers, (rule, a, numbers) => {
      const urls = bound([rule])
      const values = rule.includes('float') ? { a, ...numbers } : { a }
      if (['', '.', '..'].includes(a)) {
        expect(() => urls.build(rule, values)).toThrow(BuildError)
        outcomes.add('refused')
        return
      }
      const built = urls.build(rule, { ...values, q: a })
      const url = new URL(built, 'http://example.org')
      expect([url.host, url.pathname, url.searchParams.get('q')]).toEqual([
        'example.org',
        built.split('?')[0],
        a,
      ])
      expect(urls.match(url.pathname).values).toEqual(values)
      outcomes.add('built')
    }),
    3000,
  )
  expect(outcomes.reached(100)).toEqual(['built', 'refused'])
})

test('no path makes resolve throw, or redirect to another host', () => {
  const urls = new UrlMap([
    new Rule('/<path:p>/'),
    new Rule('/a/<path:p>', { redirectTo: '/<p>' }),
    new Rule('/r/<p>', { redirectTo: '<p>?q=<p>' }),
    new Rule('/o/<p>', { endpoint: 'e', alias: true }),
    new Rule('/<p>/new', { endpoint: 'e' }),
    new Rule('/m/<p>'),
  ]).bind('example.org')
  const outcomes = tally()
  check(
    fc.property(
      fc.constantFrom('', '/', '/a/', '/r/', '/o/', '/m/'),
      fc.oneof(awkward, fc.string()),
      (start, rest) => {
        const result = outcome(urls, start + rest)
        if (typeof result === 'string') expect(result).toMatch(/^\/(?![/\\])[!-~]*$/)
        else expect(Array.isArray(result) || result === 400 || result === 404).toBe(true)
        outcomes.add(typeof result === 'number' ? result : Array.isArray(result) ? 'match' : 'redirect')
      },
    ),
    3000,
  )
  expect(outcomes.reached(20)).toEqual(['400', '404', 'match', 'redirect'])
})
