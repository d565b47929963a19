import { HTTPException } from '@ampoule/toolkit'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { chunked, FORM_TYPE, JSON_TYPE, MULTIPART_TYPE, multipart, post } from '../../support/bodies.js'
import { check } from '../../support/property.js'

const PIECES = [
  ...'"\\;,=*/%&+-. \t\'a1\xe9\xff',
  ...[
    '%C3',
    '%AB',
    '%ED%A0%80',
    'q=',
    'W/',
    'bytes=',
    'Basic ',
    'charset=',
    '__proto__',
    'text/html',
    'utf-16',
  ],
]
const hostile = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 30 })
const anyText = fc.string({ unit: 'binary' })
const HEADERS =
  `accept accept-language accept-encoding accept-charset authorization cache-control content-type
  content-length cookie date if-match if-none-match if-modified-since if-range range x-forwarded-for`.split(
    /\s+/,
  )
const MEMBERS = `path fullPath scriptRoot url args cookies accessRoute mimetype mimetypeParams contentLength
  authorization cacheControl ifMatch ifNoneMatch ifModifiedSince ifRange range date`.split(/\s+/)

function readEverything(text) {
  const headers = Object.fromEntries(HEADERS.map((name) => [name, text]))
  const request = post('', headers, undefined, { pathInfo: `/${text}`, queryString: text })
  for (const member of MEMBERS) String(request[member])
  request.range?.resolve(10)
  for (const kind of ['Mimetypes', 'Languages', 'Encodings', 'Charsets']) {
    request[`accept${kind}`].bestMatch(['text/html', 'a'])
  }
}

function expectRefusal(error) {
  if (!(error instanceof HTTPException)) throw error
  expect([400, 413, 415]).toContain(error.code)
  return error.code
}

test('no header, path or query makes a member throw', () => {
  check(fc.property(hostile, (text) => void expect(() => readEverything(text)).not.toThrow()))
})

test('nor does a very long one', () => {
  for (const piece of PIECES) expect(() => readEverything(`a;b=${piece.repeat(16_000)}`)).not.toThrow()
})

test('any pairs come back from a query and from a form', async () => {
  await check(
    fc.asyncProperty(fc.array(fc.tuple(anyText, anyText)), async (pairs) => {
      const queryString = String(new URLSearchParams(pairs))
      const request = post(queryString, FORM_TYPE, undefined, { queryString })
      expect([...request.args]).toEqual(pairs)
      expect([...(await request.form())]).toEqual(pairs)
    }),
  )
})

test('a stray percent sign does not change how the rest is decoded', () => {
  check(
    fc.property(anyText, (text) => {
      expect(post('', {}, undefined, { queryString: `a=${encodeURIComponent(text)}%` }).args.get('a')).toBe(
        `${text}%`,
      )
    }),
  )
})

test('JSON is refused exactly when it is deeper than the limit', async () => {
  const depthOf = (value) =>
    value && typeof value === 'object' ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0
  const outcomes = new Set()
  await check(
    fc.asyncProperty(fc.json(), fc.nat(3), async (text, maxJsonDepth) => {
      const value = JSON.parse(text)
      const result = await post(text, JSON_TYPE, { maxJsonDepth }).json({ silent: true })
      expect(result).toEqual(depthOf(value) > maxJsonDepth ? undefined : value)
      outcomes.add(result === undefined)
    }),
  )
  expect(outcomes).toEqual(new Set([true, false]))
})

test('any file comes back from a multipart body in chunks of any size', async () => {
  const content = fc.string({ unit: fc.constantFrom('\r', '\n', '-', '\r\n--Xy', '\0', 'é') })
  await check(
    fc.asyncProperty(fc.array(content), fc.integer({ min: 1, max: 200 }), async (contents, size) => {
      const parts = contents.flatMap((text) => [
        ['f', text, 'x'],
        ['a', text],
      ])
      const request = post(chunked(multipart(...parts), size), MULTIPART_TYPE)
      const files = (await request.files()).getAll('f')
      expect(await Promise.all(files.map((file) => file.text()))).toEqual(contents)
      expect((await request.form()).getAll('a')).toEqual(contents)
    }),
    100,
  )
})

test('a damaged multipart body is read or refused, never a server error or a hang', async () => {
  const intact = multipart(['a', '1'], ['f', 'data', 'x.txt', 'text/plain'], ['g', '', 'y']).toString(
    'latin1',
  )
  const insert = fc.oneof(hostile, fc.constantFrom('\r\n', '\r\n--XyZ', '\r\n--XyZ--', '\r\n--XyZ\r\n'))
  const damage = fc.array(fc.tuple(fc.nat(intact.length), fc.nat(12), insert), { maxLength: 3 })
  const outcomes = new Set()
  await check(
    fc.asyncProperty(damage, fc.integer({ min: 1, max: 400 }), async (edits, size) => {
      const body = edits.reduce(
        (text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut),
        intact,
      )
      const reading = post(chunked(Buffer.from(body, 'latin1'), size), MULTIPART_TYPE).files()
      const outcome = await reading.then((files) => `${files.size} files`, expectRefusal)
      if (body !== intact) outcomes.add(outcome)
    }),
  )
  expect([...outcomes]).toEqual(expect.arrayContaining(['2 files', 400]))
})

test('any bytes under any charset are read or refused', async () => {
  const charset = fc.oneof(hostile, fc.constantFrom('utf-8', 'latin1', 'utf-16', 'utf-32', 'gbk', 'cp437'))
  const outcomes = new Set()
  await check(
    fc.asyncProperty(fc.uint8Array(), charset, async (bytes, name) => {
      const request = post(bytes, { 'content-type': `${FORM_TYPE['content-type']}; charset=${name}` })
      const reads = [request.form(), request.text(), request.json({ force: true })]
      const results = await Promise.all(reads.map((read) => read.then(() => 200, expectRefusal)))
      if (bytes.length > 0) for (const result of results) outcomes.add(result)
    }),
  )
  expect(outcomes).toEqual(new Set([200, 400, 415]))
})
