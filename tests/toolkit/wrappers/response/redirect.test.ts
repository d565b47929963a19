import { redirect } from '@ampoule/toolkit'
import { expect, test } from 'vitest'

test.each([
  ['/städte/京都?q=a%20b', '/st%C3%A4dte/%E4%BA%AC%E9%83%BD?q=a%20b'],
  ['https://bücher.test:8443/ü#ö', 'https://xn--bcher-kva.test:8443/%C3%BC#%C3%B6'],
  ['/a\r\nSet-Cookie: x=1', '/a%0D%0ASet-Cookie:%20x=1'],
  ['/\\other.test', '/%5Cother.test'],
  ['/100%', '/100%25'],
  ['/\ud800', '/%EF%BF%BD'],
  [new URL('http://[::1]:80/a?b'), 'http://[::1]/a?b'],
])('sends %j to %s', (target, location) => {
  const response = redirect(target)
  expect([response.status, response.location]).toEqual([302, location])
})

test('keeps the target as text in its page, and links to no script', () => {
  expect(redirect("/a?b='&c", 303).text).toContain('href="/a?b=&#39;&amp;c"')
  expect(redirect('javascript:alert(1)').text).not.toContain('href')
})

test('refuses a missing target', () => {
  expect(() => redirect(undefined)).toThrow('needs a URL')
})
