import { Markup } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

// The results were recorded from MarkupSafe 3.
test.each([
  ['<b>{}</b> {}', 'format', ['<i>', 3], '<b>&lt;i&gt;</b> 3'],
  ['{1}{0}{{}}', 'format', ['a&', '"'], '&#34;a&amp;{}'],
  ['{0[k]} {0[l][1]}', 'format', [{ k: '<', l: [1, 2] }], '&lt; 2'],
  ['{:>5}|{:<4}|{:*^6}|{:.2}', 'format', ['<', 'a', 'b', 'xyz'], '    &lt;|a   |**b***|xy'],
  [
    '{:,.2f} {:+d} {:05d} {:X} {:b} {:.1%} {:08,d} {:6} {:.3}',
    'format',
    [1234567.891, 5, -42, 255, 5, 0.256, 1234, 7, 3.14259],
    '1,234,567.89 +5 -0042 FF 101 25.6% 0,001,234      7 3.14',
  ],
  ['{a} {b:>3}', 'formatMap', [{ a: '<', b: '&' }], '&lt;   &amp;'],
  ['&lt;a&gt; &amp;amp; &#39;&#x41;&euro;&nosuch; &copy', 'unescape', [], "<a> &amp; 'A€&nosuch; ©"],
  ['plain', 'unescape', [], 'plain'],
  [' <p a="1">x \n <em>y</em></p><!-- <b> -->&lt;z&gt; < w', 'striptags', [], 'x y<z> < w'],
  ['a<!-- open <b>c', 'striptags', [], 'ac'],
  ['a&nbsp; b', 'striptags', [], 'a\u00a0 b'],
  ['a-b-c', 'replace', ['-', '<'], 'a&lt;b&lt;c'],
  ['a-b-c', 'replace', ['-', '$&', 1], 'a$&amp;b-c'],
  ['ab', 'replace', ['', '-'], '-a-b-'],
  ['ab', 'replace', ['', '-', 2], '-a-b'],
  [' a  b c ', 'split', [], ['a', 'b', 'c']],
  [' a  b c ', 'split', [null, 1], ['a', 'b c ']],
  ['a,b,,c', 'split', [','], ['a', 'b', '', 'c']],
  ['a,b,,c', 'split', [',', 2], ['a', 'b', ',c']],
  ['', 'split', [], []],
  [' a  b c ', 'rsplit', [null, 1], [' a  b', 'c']],
  ['a<>b<>c', 'rsplit', ['<>', 1], ['a<>b', 'c']],
  ['aaa', 'rsplit', ['aa'], ['a', '']],
  ['a\r\nb\n\nc\n', 'splitlines', [], ['a', 'b', '', 'c']],
  ['a\r\nb', 'splitlines', [true], ['a\r\n', 'b']],
  ['a=b=c', 'partition', ['='], ['a', '=', 'b=c']],
  ['a', 'partition', ['='], ['a', '', '']],
  ['a=', 'partition', ['='], ['a', '=', '']],
  ['a=b=c', 'rpartition', ['='], ['a=b', '=', 'c']],
  ['a', 'rpartition', ['='], ['', '', 'a']],
  [' a ', 'strip', [], 'a'],
  ['xyaxy', 'strip', ['yx'], 'a'],
  ['xx', 'lstrip', ['x'], ''],
  [' a ', 'lstrip', [], 'a '],
  [' a ', 'rstrip', [], ' a'],
  ['abc', 'removeprefix', ['ab'], 'c'],
  ['abc', 'removeprefix', ['c'], 'abc'],
  ['abc', 'removesuffix', ['bc'], 'a'],
  ['abc', 'removesuffix', ['a'], 'abc'],
  ['Éa', 'lower', [], 'éa'],
  ['éß', 'upper', [], 'ÉSS'],
  ['Straße ΟΔΟΣ', 'casefold', [], 'strasse οδοσ'],
  ['aÉ1', 'swapcase', [], 'Aé1'],
  ['éA B', 'capitalize', [], 'Éa b'],
  ["it's éA-b", 'title', [], "It'S Éa-B"],
  ['a', 'ljust', [3], 'a  '],
  ['😀', 'rjust', [3, '.'], '..😀'],
  ['ab', 'center', [5, '*'], '**ab*'],
  ['a', 'center', [4, '*'], '*a**'],
  ['-5', 'zfill', [4], '-005'],
  ['5', 'zfill', [3], '005'],
  ['a\tbc\td\n\te', 'expandtabs', [4], 'a   bc  d\n    e'],
])('%j: %s with %j', (html, method, args, expected) => {
  const result = new Markup(html)[method](...args)
  expect(JSON.parse(JSON.stringify(result))).toEqual(expected)
  const isPlainText = method === 'unescape' || method === 'striptags'
  for (const part of [result].flat()) expect(part instanceof Markup).toBe(!isPlainText)
})

test('format takes names from its last argument, and leaves markup as it is', () => {
  const page = new Markup('{} {user.name} {note}{none}').format(new Markup('<hr>'), {
    user: { name: '<Ana>' },
    note: { toHtml: () => '<i>' },
    none: null,
  })
  expect(String(page)).toBe('<hr> &lt;Ana&gt; <i>')
  expect(String(new Markup('{a}').formatMap(new Map([['a', '{a}<']])))).toBe('{a}&lt;')
})

test.each([
  ['{} {}', [1], "no value for '1'"],
  ['{name}', [{}], "no value for 'name'"],
  ['{0.constructor}', [{}], "no value for 'constructor'"],
  ['a { b', [], "Write '{{'"],
  ['{!r}', [1], 'not supported'],
  ['{:q}', [1], 'not supported'],
  ['{:d}', ['1'], 'needs a number'],
  ['{:d}', [1.5], "can't write the number 1.5"],
  ['{:>9}', [new Markup('<b>')], "can't be applied to markup"],
])('%j with %j is refused', (html, values, message) => {
  expect(() => new Markup(html).format(...values)).toThrow(message)
})

test('whatever a method adds is escaped', () => {
  const markup = new Markup('ab')
  const results = [
    markup.ljust(3, '<'),
    markup.center(3, '<'),
    markup.translate({ a: '<', b: null }),
    new Markup('{:<>2}').format('a'),
    Markup.escape('<'),
  ]
  expect(results.map(String)).toEqual(['ab&lt;', '&lt;ab', '&lt;', '&lt;a', '&lt;'])
  expect(() => markup.split('')).toThrow("can't be empty")
})
