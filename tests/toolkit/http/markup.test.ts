import { inspect } from 'node:util'
import { escape as escapeHtml, Markup } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

test('escape replaces the five special characters, once', () => {
  const escaped = escapeHtml(`a<b c="d" e='f'>&g`)
  expect(`${escaped}`).toBe('a&lt;b c=&#34;d&#34; e=&#39;f&#39;&gt;&amp;g')
  expect(escapeHtml(escaped)).toBe(escaped)
})

test('escape trusts toHtml, but not data that only has such a key', () => {
  expect(`${escapeHtml({ toHtml: () => '<b>' })}`).toBe('<b>')
  expect(`${escapeHtml({ toHtml: '<b>' })}`).toBe('[object Object]')
  expect([null, undefined, 0, false].map((value) => `${escapeHtml(value)}`)).toEqual(['', '', '0', 'false'])
})

test('whatever is put into Markup is escaped', () => {
  const items = ['<', new Markup('<hr>')]
  expect(`${Markup.html`<p title="${'"'}">${items}</p>`}`).toBe('<p title="&#34;">&lt;<hr></p>')
  expect(`${new Markup('<br>').join(items)}`).toBe('&lt;<br><hr>')
  expect(`${new Markup('<br>').concat(...items)}`).toBe('<br>&lt;<hr>')
})

test('Markup shows as its text', () => {
  const markup = new Markup('<b>')
  expect([JSON.stringify(markup), inspect(markup), markup.length]).toEqual(['"<b>"', 'Markup("<b>")', 3])
})

test('escape finds a special character at any place, in text of any length', () => {
  for (let length = 0; length < 80; length++) {
    const plain = 'a'.repeat(length)
    expect(`${escapeHtml(plain)}`).toBe(plain)
    expect(`${escapeHtml(`${plain}<`)}`).toBe(`${plain}&lt;`)
    expect(`${escapeHtml(`&${plain}"b`)}`).toBe(`&amp;${plain}&#34;b`)
  }
})
