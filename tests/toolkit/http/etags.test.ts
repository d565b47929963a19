import { ETags, quoteEtag, unquoteEtag } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

test('tags are quoted and unquoted', () => {
  expect([quoteEtag('a'), quoteEtag('a', true)]).toEqual(['"a"', 'W/"a"'])
  expect(unquoteEtag(' W/"a"')).toEqual({ tag: 'a', weak: true })
  expect(unquoteEtag('bare')).toEqual({ tag: 'bare', weak: false })
})

test.each(['"a"', 'a\r\nb', '東'])('%j cannot be a tag', (tag) => {
  expect(() => quoteEtag(tag)).toThrow(TypeError)
})

test('a weak tag matches only by weak comparison', () => {
  const tags = ETags.parse('"a,b", W/"c","d\\"')
  expect(['a,b', 'c', 'd\\', 'a'].map((tag) => tags.contains(tag))).toEqual([true, false, true, false])
  expect(['a,b', 'c', 'a'].map((tag) => tags.containsWeak(tag))).toEqual([true, true, false])
  expect([tags.size, [...tags][1], String(tags)]).toEqual([
    3,
    { tag: 'c', weak: true },
    '"a,b", W/"c", "d\\"',
  ])
})

test('only a bare star matches everything', () => {
  const star = ETags.parse('*')
  expect([star.contains('x'), star.containsWeak('x'), String(star)]).toEqual([true, true, '*'])
  expect(ETags.parse('"*"').contains('x')).toBe(false)
  expect(ETags.parse(undefined).containsWeak('x')).toBe(false)
})
