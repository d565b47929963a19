import {
  BaseConverter,
  BuildError,
  Forbidden,
  IntegerConverter,
  Rule,
  UrlMap,
  ValidationError,
} from '@ampoule/toolkit'
import { describe, expect, test } from 'vitest'
import { bound, outcome } from './bound.js'

const UUID = '6fa459ea-ee8a-3ca4-894e-db77e160355e'

describe('built-in converters', () => {
  test.each([
    ['string', 'a%2Fb%20c', 'a/b c'],
    ['string', '%252F', '%2F'],
    ['string', 'a%0Ab', 'a\nb'],
    ['string', '%F4%8F%B0%80%2F', '\u{10FC00}/'],
    ['string(length=2)', '%F0%9F%8E%89a', '🎉a'],
    ['string(2, 3)', 'abc', 'abc'],
    ['int', '9007199254740991', Number.MAX_SAFE_INTEGER],
    ['int(4)', '0007', 7],
    ['int(fixed_digits=4, signed=True)', '-007', -7],
    ['int(min=1, max=9)', '9', 9],
    ['int(min=None, signed=true)', '-3', -3],
    ['float', '2.0', 2],
    ['float', '0.00000015', 1.5e-7],
    ['float', '1200000000000000000000.0', 1.2e21],
    ['float(signed=True)', '-12.5', -12.5],
    ['any(007, 1.0, "a b")', '007', '007'],
    ['any(007, 1.0, "a b")', 'a%20b', 'a b'],
    ['any("a/b", c)', 'a/b', 'a/b'],
    ['uuid', UUID, UUID],
    ['path', 'a//b/', 'a//b/'],
    ['path', '%2Fetc/x', '/etc/x'],
    ['path', 'a%2F..%2Fb', 'a/../b'],
  ])('%s reads and writes %s', (converter, text, value) => {
    const urls = bound([[`/<${converter}:x>`, { endpoint: 'e' }]])
    expect(urls.match(`/${text}`).values).toEqual({ x: value })
    expect(urls.build('e', { x: value })).toBe(`/${text}`)
  })

  test.each([
    ['string(length=2)', 'abc', 'abc'],
    ['string(minlength=2)', 'a', ''],
    ['int', '9007199254740992', 2 ** 53],
    ['int', '-1', -1],
    ['int', '1.5', 1.5],
    ['int', '1e3', '1e3'],
    ['int', '%D9%A3', true],
    ['int', '1%0A', ''],
    ['int(4)', '007', 12345],
    ['int(4, signed=True)', '007', -1234],
    ['int(min=1)', '0', 0],
    ['int(max=9)', '10', 10],
    ['float', '1', Number.NaN],
    ['float', `${'9'.repeat(400)}.0`, Infinity],
    ['any(1.0, b)', '1x0', 'c'],
    ['uuid', UUID.slice(1), 'nope'],
  ])('%s refuses %s: the next rule is tried, and building throws', (converter, text, value) => {
    const urls = bound([[`/<${converter}:x>`, { endpoint: 'e' }], '/<path:rest>'])
    expect(urls.match(`/${text}`).endpoint).toBe('/<path:rest>')
    expect(() => urls.build('e', { x: value })).toThrow(BuildError)
    expect(() => urls.build('e', { x: value })).toThrow("refuses the value of 'x'")
  })

  test('normalise what they give and take', () => {
    const urls = bound([['/<uuid:u>/<int(signed=True):n>', { endpoint: 'e' }]])
    expect(urls.match(`/${UUID.toUpperCase()}/-0`).values).toEqual({ u: UUID, n: 0 })
    expect(urls.build('e', { u: UUID.toUpperCase(), n: '7' })).toBe(`/${UUID}/7`)
    expect(urls.build('e', { u: UUID, n: 7n })).toBe(`/${UUID}/7`)
  })

  test('a rule that refuses the value gives no 405', () => {
    const urls = bound([['/<int(max=5):n>', { methods: ['POST'] }]])
    expect([outcome(urls, '/5'), outcome(urls, '/6')]).toEqual([405, 404])
  })
})

describe('custom converters', () => {
  class Matching extends BaseConverter {
    constructor(map, regex) {
      super(map)
      this.regex = regex
    }
  }
  class List extends BaseConverter {
    toValue = (text) => text.split('+')
    toUrl = (items) => items.join('+')
  }
  class Even extends IntegerConverter {
    toValue(text) {
      if (text === '666') throw new Forbidden()
      if (text === '13') throw new RangeError('a bug')
      if (Number(text) % 2) throw new ValidationError()
      return Number(text)
    }
  }
  class Word extends BaseConverter {
    static regex = /[a-z]+/gi
    static weight = 10
  }
  const converters = { re: Matching, list: List, even: Even, word: Word }

  test('get the map, the arguments and the keywords', () => {
    let given = []
    const map = new UrlMap()
    map.converters.spy = class extends BaseConverter {
      constructor(...args) {
        super(...args)
        given = args
      }
    }
    map.add(new Rule('/<spy(a, 1, max_size=2):x>'))
    expect(given).toEqual([map, 'a', 1, { maxSize: 2 }])
    expect(new UrlMap().converters.spy).toBeUndefined()
  })

  test('can replace a built-in for the rules added afterwards', () => {
    const urls = bound(['/a/<int:n>'])
    urls.map.converters.int = Even
    urls.map.add(new Rule('/b/<int:n>'))
    expect([urls.test('/a/1'), urls.test('/b/1'), urls.test('/b/2')]).toEqual([true, false, true])
  })

  test("what toUrl leaves raw can't leave its segment", () => {
    const urls = bound([['/<list:x>', { endpoint: 'e' }]], { converters })
    const url = urls.build('e', { x: ['a/b', '?#\\', '5%'] })
    expect(url).toBe('/a%2Fb+%3F%23%5C+5%25')
    expect(urls.match(url).values).toEqual({ x: ['a/b', '?#\\', '5%'] })
  })

  test('go before built-ins of their weight, and may refuse, abort or fail', () => {
    const urls = bound(['/<int:n>', '/<even:n>'], { converters })
    expect([urls.match('/2').endpoint, urls.match('/3').endpoint]).toEqual(['/<even:n>', '/<int:n>'])
    expect(urls.resolve('/666')).toBeInstanceOf(Forbidden)
    expect(() => urls.resolve('/13')).toThrow('a bug')
  })

  test.each([
    ['/<word:x>', '/aB', { x: 'aB' }],
    ['/<re("(a|b)\\-\\d"):x>', '/b-1', { x: 'b-1' }],
    ['/<re("\\p{L}+"):x>', '/%C3%BC', { x: 'ü' }],
    ['/<re("[^/]+"):x>', '/a%2Fb', { x: 'a/b' }],
    ['/<re("\\d+/\\d+"):x>/<y>', '/2024/05/z', { x: '2024/05', y: 'z' }],
    ['/<re("[^/].*?"):x>/<path:y>', '/a/b/c', { x: 'a', y: 'b/c' }],
    ['/<re("[^/].*?"):x>', '/a/b', { x: 'a/b' }],
    ['/<x>-<re("\\d-\\d"):y>-<word:z>', '/a-b-1-2-c', { x: 'a-b', y: '1-2', z: 'c' }],
    ['/a/<re("b?"):x>', '/a/', { x: '' }],
  ])('%s takes %s', (rule, path, values) => {
    const urls = bound([rule], { converters })
    expect(urls.match(path).values).toEqual(values)
    expect(urls.build(rule, values)).toBe(path)
  })

  test('a regex must match the whole text, and must be valid', () => {
    expect(outcome(bound(['/<re("a|b"):x>'], { converters }), '/ab')).toBe(404)
    expect(() => bound(['/<re("["):x>'], { converters })).toThrow("Use JavaScript's syntax")
  })

  test('a regex beside other variables is run over a bounded amount of text', () => {
    let examined = 0
    const urls = bound(['/<a>-<re("[a-]+!"):b>-<c>'], { converters })
    const { test: original } = RegExp.prototype
    RegExp.prototype.test = function (text) {
      examined += text.length
      return original.call(this, text)
    }
    try {
      expect(outcome(urls, `/${'a-'.repeat(8000)}a`)).toBe(404)
    } finally {
      RegExp.prototype.test = original
    }
    expect(examined).toBeGreaterThan(0)
    expect(examined).toBeLessThan(16_000 * 100)
  })
})
