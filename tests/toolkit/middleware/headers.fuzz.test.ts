import { gunzipSync } from 'node:zlib'
import { compress, cors, csrfProtect, dispatcher, proxyFix, Request, Response } from '@ampoule/toolkit'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { outcomes } from '../../support/outcomes.js'
import { check } from '../../support/property.js'
import { answering, clientOf, whereAmI } from './apps.js'

const pieces = (...units) =>
  fc.array(fc.constantFrom(...units), { maxLength: 8 }).map((parts) => parts.join(''))
const value = pieces(
  '/',
  '\\',
  ':',
  ',',
  '@',
  '#',
  '?',
  '"',
  ' ',
  '%',
  '.',
  '[',
  ']',
  '\xe9',
  '1',
  'a',
  'https',
  'gzip',
)

test('no header breaks the protocol, or the URL that the app sees', async () => {
  const names = ['For', 'Proto', 'Host', 'Port', 'Prefix'].map((name) => `X-Forwarded-${name}`)
  names.push('Origin', 'Sec-Fetch-Site', 'Accept-Encoding', 'Access-Control-Request-Method')
  const app = Request.application((request) => {
    const root = new URL(request.rootUrl)
    expect([root.username, root.search, root.hash, root.pathname.startsWith('//')]).toEqual([
      '',
      '',
      '',
      false,
    ])
    return whereAmI()
  })
  const stack = compress(cors(csrfProtect(app), { origins: 'https://*.a.test' }), { threshold: 0 })
  const client = clientOf(proxyFix(stack, { xHost: 1, xPort: 1, xPrefix: 1 }))
  const headers = fc.dictionary(fc.constantFrom(...names), value)
  const statuses = outcomes(200, 204, 403)
  await check(
    fc.asyncProperty(fc.constantFrom('GET', 'POST', 'OPTIONS'), headers, async (method, sent) => {
      statuses.record((await client.open('/', { method, headers: sent })).status)
    }),
  )
  statuses.expectAllReached()
})

test('a dispatcher splits a path without changing it', async () => {
  const client = clientOf(dispatcher(whereAmI(), { '/a': whereAmI(), '/a/é': whereAmI() }))
  const mounts = outcomes('', '/a', '/a/é')
  const start = fc.constantFrom('', 'a', '%61/', 'a/%C3%A9')
  await check(
    fc.asyncProperty(start, pieces('/', 'a', '%61', '%2F', '%C3%A9', '%', '.'), async (first, last) => {
      const rest = first + last
      const { scriptName, pathInfo } = (await client.get(`/${rest}`)).json
      expect(scriptName + pathInfo).toBe(`/${rest}`)
      mounts.record(decodeURIComponent(scriptName))
    }),
  )
  mounts.expectAllReached()
})

test('any chunks come out of compress as they went in', () =>
  check(
    fc.asyncProperty(fc.array(fc.oneof(fc.string({ unit: 'binary' }), fc.uint8Array())), async (chunks) => {
      const { data } = await clientOf(compress(answering(chunks))).get('/', {
        headers: { 'Accept-Encoding': 'gzip' },
      })
      expect(gunzipSync(data)).toEqual(await new Response(chunks).buffer())
    }),
    60,
  ))
