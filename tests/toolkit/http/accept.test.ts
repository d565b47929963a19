import { CharsetAccept, EncodingAccept, LanguageAccept, MimeAccept } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { prefersJson } from '../../../packages/toolkit/src/http/accept.js'

const BROWSER = 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8'

test.each([
  [MimeAccept, 'application/json, text/html', ['text/html', 'application/json'], 'text/html'],
  [MimeAccept, '*/*, text/*', ['image/png', 'text/css'], 'text/css'],
  [MimeAccept, 'text/html; q=.2, *; q=.5', ['text/html', 'image/png'], 'image/png'],
  [MimeAccept, 'a/b;v=2', ['a/b;v=1', 'a/b; v=2'], 'a/b; v=2'],
  [MimeAccept, 'a/b;q=x, a/c;q=7, a/d;q=0.1', ['a/b', 'a/c', 'a/d'], 'a/d'],
  [MimeAccept, '', ['a/b'], 'a/b'],
  [MimeAccept, '*/*', [], undefined],
  [LanguageAccept, 'en_us', ['de', 'en_US'], 'en_US'],
  [LanguageAccept, 'de', ['en', 'de-AT'], 'de-AT'],
  [LanguageAccept, 'de-AT', ['de', 'de-AT'], 'de-AT'],
  [LanguageAccept, 'fr', ['en'], undefined],
  [EncodingAccept, 'gzip, br', ['br', 'gzip'], 'br'],
  [EncodingAccept, 'x-gzip', ['br', 'gzip'], 'gzip'],
  [EncodingAccept, undefined, ['gzip', 'identity'], 'identity'],
  [EncodingAccept, 'br', ['gzip', 'identity'], 'identity'],
  [EncodingAccept, '*;q=0', ['gzip', 'identity'], undefined],
  [CharsetAccept, 'UTF8, *;q=0.1', ['ascii', 'utf-8'], 'utf-8'],
])('%#: picks the best offer', (Kind, header, offers, best) => {
  expect(new Kind(header).bestMatch(offers)).toBe(best)
})

test('falls back when nothing is acceptable', () => {
  expect(new LanguageAccept('fr').bestMatch(['de'], 'en')).toBe('en')
})

test('lists entries best first, and scores by the closest', () => {
  const accept = new MimeAccept('*/*;q=0.5, text/*, text/css;q=0, a/b')
  expect([...accept].flat()).toEqual(['a/b', 1, 'text/*', 1, '*/*', 0.5, 'text/css', 0])
  expect(['text/css', 'text/html', 'x/y'].map((type) => accept.quality(type))).toEqual([0, 1, 0.5])
  expect(accept).toMatchObject({ best: 'a/b', provided: true, acceptHtml: true, acceptJson: true })
  expect(accept.has('text/css')).toBe(false)
  expect(String(accept)).toBe('a/b, text/*, */*;q=0.5, text/css;q=0')
  expect(new MimeAccept()).toMatchObject({ best: undefined, provided: false })
})

test.each([
  [undefined, false],
  ['*/*', false],
  [BROWSER, false],
  ['image/png,*/*;q=0.8', false],
  ['application/json, text/html', false],
  ['application/json;q=0', false],
  ['application/json', true],
  ['Application/JSON; charset=utf-8', true],
  ['application/problem+json', true],
  ['application/json, text/plain, */*', true],
  ['text/html;q=0.5, */*', true],
])('prefersJson(%j) is %s', (header, expected) => {
  expect(prefersJson(header)).toBe(expected)
})

test.each([
  ['gzip', 1],
  ['gzip;q=0.5, br', 0.5],
  ['gzip;q=0', 1],
  ['identity;q=0.2, gzip', 0.2],
  ['gzip, *;q=0', 0],
])('with %j, identity has the quality %d', (header, quality) => {
  expect(new EncodingAccept(header).quality('identity')).toBe(quality)
})

test.each([
  ['zh-Hant-TW', ['zh-Hans', 'zh-Hant'], 'zh-Hant'],
  ['zh-Hant-TW', ['zh', 'zh_Hant'], 'zh_Hant'],
  ['zh-Hant-TW', ['zh-Hans', 'zh'], 'zh'],
  ['zh-Hant-TW', ['zh-Hans'], undefined],
  ['zh-Hant-TW, zh;q=0.8', ['zh-Hans', 'zh-Hant'], 'zh-Hant'],
  ['zh-Hant-TW, zh-Hant;q=0', ['zh-Hant'], undefined],
  ['zh-Hant', ['zh-Hans-CN', 'zh-Hant-HK'], 'zh-Hant-HK'],
  ['zh, zh-Hans;q=0', ['zh-Hans-CN', 'zh-Hant-HK'], 'zh-Hant-HK'],
  ['de-CH-1996-x-a', ['de', 'de-CH'], 'de-CH'],
  ['fil', ['fi'], undefined],
])('the languages %j, offered %j, give %j', (header, offers, best) => {
  expect(new LanguageAccept(header).bestMatch(offers)).toBe(best)
})
