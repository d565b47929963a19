import { expect, test } from 'vitest'
import { coalesce } from '../../../../packages/toolkit/src/wrappers/body/coalesce.js'
import { chunked, MULTIPART_TYPE, multipart, post } from '../../../support/bodies.js'

const A = 'Content-Disposition: form-data; name="a"\r\n'
const F = 'Content-Disposition: form-data; name="f"; filename="x"\r\n'

async function contentsOf(request) {
  const files = [...(await request.files())].map(async ([name, file]) => [
    name,
    file.filename,
    await file.text(),
  ])
  return [...(await request.form()), ...(await Promise.all(files))].map((entry) => entry.join(':'))
}

test.each([
  [multipart(['a', 'ë\r\n--Xy'], ['f', '\r\n\r\n-', 'x'], ['a', '']), ['a:ë\r\n--Xy', 'a:', 'f:x:\r\n\r\n-']],
  [`preamble\r\n--XyZ\r\n${A}\r\n1\r\n--XyZ--\r\n--XyZ\r\n${F}\r\nepilogue`, ['a:1']],
  [
    `--XyZ\r\n${A}\r\n--XyZ\r\n${F}\r\n--XyZ\r\n${A}\r\n1\r\n--XyZ\r\n${A}\r\n--XyZ--`,
    ['a:', 'a:1', 'a:', 'f:x:'],
  ],
  [`--XyZ \t\r\n${A}\r\n 1\r\n--XyZ  \r\n${F}\r\n\t2\r\n--XyZ-- \r\n`, ['a: 1', 'f:x:\t2']],
  ['--XyZ--\r\n', []],
  ['', []],
])('%#: gives the same parts wherever the body is split', async (text, expected) => {
  const body = Buffer.from(text)
  for (let offset = 0; offset <= body.length; offset++) {
    const request = post([body.subarray(0, offset), body.subarray(offset)], MULTIPART_TYPE)
    expect(await contentsOf(request)).toEqual(expected)
  }
})

test('a body cut short at any offset is a 400', async () => {
  const body = multipart(['a', '1'], ['f', 'data', 'x'])
  for (let length = 1; length < body.length - 2; length++) {
    await expect(post(body.subarray(0, length), MULTIPART_TYPE).form()).rejects.toMatchObject({ code: 400 })
  }
})

test.each([
  ['form-data; name=items[0];', 'items[0]:1'],
  ['form-data; name=""', ':1'],
  ['Form-Data; NAME="a%22b"', 'a"b:1'],
  ['form-data; name="f"; filename="say %22hi%22 100%.txt"', 'f:say "hi" 100%.txt:1'],
  ['form-data; name="f"; filename="C:\\dir\\x.txt"', 'f:C:\\dir\\x.txt:1'],
  ['form-data; name="f"; filename="Zo\xeb.txt"', 'f:Zoë.txt:1'],
  ['form-data; name="f"; filename=""', 'f::1'],
])('reads the disposition %s', async (disposition, expected) => {
  const body = Buffer.from(`--XyZ\r\nContent-Disposition: ${disposition}\r\n\r\n1\r\n--XyZ--`, 'latin1')
  expect(await contentsOf(post(body, MULTIPART_TYPE))).toEqual([expected])
})

test.each(['boundary=a=b', 'boundary="a=b";', 'charset=utf-8; BOUNDARY=a=b'])(
  'takes %s',
  async (parameters) => {
    const request = post(`--a=b\r\n${A}\r\n1\r\n--a=b--`, {
      'content-type': `multipart/form-data; ${parameters}`,
    })
    expect(await contentsOf(request)).toEqual(['a:1'])
  },
)

test('a field is read in its own charset', async () => {
  const body = multipart(
    ['a', Buffer.of(0x80), undefined, 'text/plain; charset=windows-1252'],
    ['b', Buffer.of(0x93, 0x8c), undefined, 'text/plain; charset=shift_jis'],
    ['c', 'ë', undefined, 'application/octet-stream'],
  )
  expect(await contentsOf(post(body, MULTIPART_TYPE))).toEqual(['a:€', 'b:東', 'c:ë'])
})

test('a field of several megabytes is not cut short', async () => {
  expect((await post(multipart(['a', 'x'.repeat(3e6)]), MULTIPART_TYPE).form()).get('a')).toHaveLength(3e6)
})

test.each([
  [multipart(['a', Buffer.of(0xeb)]), 400, /field "a" .* UTF-8/],
  [multipart(['a', '1', undefined, 'text/plain; charset=klingon']), 415, /klingon/],
  [`--XyZ\r\n${A}Content-Transfer-Encoding: base64\r\n\r\nMQ==\r\n--XyZ--`, 415, /base64/],
  ['--XyZ\r\nContent-Type: text/plain\r\n\r\n1\r\n--XyZ--', 400, /Content-Disposition/],
  ['--XyZ\r\nno colon\r\n\r\n1\r\n--XyZ--', 400, /Malformed part header/],
  [multipart(['f', 'one\r\n--XyZtwo', 'x']), 400, /boundary is not followed/],
])('%#: a part that would be lost or misread is refused', async (body, code, message) => {
  const refusal = { code, description: expect.stringMatching(message) }
  await expect(post(body, MULTIPART_TYPE).form()).rejects.toMatchObject(refusal)
})

test('a backslash at the end of a name, as fetch and browsers send it, does not turn a file into a field', async () => {
  const form = new FormData()
  form.append('a\\', new File(['1'], 'x\\'))
  const encoded = new Response(form)
  const request = post(Buffer.from(await encoded.arrayBuffer()), Object.fromEntries(encoded.headers))
  expect(await contentsOf(request)).toEqual(['a\\:x\\:1'])
})

test('a file name in sections is a file name', async () => {
  const body = `--XyZ\r\nContent-Disposition: form-data; name=f; filename*0=a; filename*1=b\r\n\r\n1\r\n--XyZ--`
  expect(await contentsOf(post(body, MULTIPART_TYPE))).toEqual(['f:ab:1'])
})

test.each([
  ['\ufeffhi', undefined, '\ufeffhi'],
  [Buffer.from('ÿþab', 'latin1'), 'text/plain; charset=iso-8859-1', 'ÿþab'],
  [Buffer.from('\ufeffhi', 'utf16le').swap16(), 'text/plain; charset=utf-16', 'hi'],
])('%#: only UTF-16 and UTF-32 fields have a byte order mark', async (content, type, value) => {
  expect((await post(multipart(['a', content, undefined, type]), MULTIPART_TYPE).form()).get('a')).toBe(value)
})

test('_charset_ names the charset of the fields that are not UTF-8, wherever it comes', async () => {
  const euro = Buffer.from([0x80])
  const body = multipart(['a', euro], ['_charset_', 'windows-1252'], ['b', euro], ['c', 'é'])
  expect(await contentsOf(post(body, MULTIPART_TYPE))).toEqual([
    'a:€',
    '_charset_:windows-1252',
    'b:€',
    'c:é',
  ])
})

test('a body that comes byte by byte is held in few pieces, and loses nothing', async () => {
  const text = '0123456789'.repeat(1000)
  const bytes = chunked(multipart(['a', text], ['f', text, 'x']), 1)
  const pieces = []
  for await (const piece of coalesce(bytes)) pieces.push(piece)
  expect(pieces.length).toBeLessThan(1100)
  expect(await contentsOf(post(bytes, MULTIPART_TYPE))).toEqual([`a:${text}`, `f:x:${text}`])
})

const bare = (text) => text.replaceAll('\r\n', '\n')

test.each([
  [
    `--XyZ\n${bare(A)}\none\r\ntwo\n\r\n--XyZ\n${bare(F)}\n\r\n\n\n--XyZ--\n`,
    ['a:one\r\ntwo\n\r', 'f:x:\r\n\n'],
  ],
  [`preamble\n--XyZ \n${bare(A)}\n--XyZ\n${bare(A)}\n\n--XyZ--`, ['a:', 'a:']],
  [`--XyZ\r\n${bare(A)}\n1\r\r\n--XyZ\n${A}\r\n2\r\n--XyZ\n${bare(A)}\n3\n--XyZ--`, ['a:1\r', 'a:2', 'a:3']],
  [`--XyZ\r\n${A}\r\n1\n--XyZ\n2\r\n--XyZ--`, ['a:1\n--XyZ\n2']],
  ['--XyZ--\n', []],
])(
  '%#: bare line feeds are read, and leave each value as it is, wherever the body is split',
  async (text, expected) => {
    for (const size of [1, 2, 3, 5, 50, 1000])
      expect(await contentsOf(post(chunked(Buffer.from(text), size), MULTIPART_TYPE))).toEqual(expected)
  },
)

test('a bare line feed after a first part with CRLF is refused, since a boundary could be missed', async () => {
  const body = `--XyZ\r\n${A}\r\n1\r\n--XyZ\n${bare(A)}\n2\n--XyZ\n${bare(A)}\n3\r\n--XyZ--`
  await expect(post(body, MULTIPART_TYPE).form()).rejects.toThrow(/CRLF, but another with LF/)
})

test.each([`X: ${'x'.repeat(17_000)}\r\n`, `X: ${'x'.repeat(100_000)}\r\n`, 'X:\r\n'.repeat(2100)])(
  '%#: a part with too many headers is a 413 that names the limit',
  async (lines) => {
    for (const size of [1000, 1e6]) {
      const body = chunked(Buffer.from(`--XyZ\r\n${lines}${A}\r\n1\r\n--XyZ--`), size)
      const refusal = { code: 413, description: expect.stringContaining('limit of 16384 bytes') }
      await expect(post(body, MULTIPART_TYPE).form()).rejects.toMatchObject(refusal)
    }
  },
)

test('headers near the limit are read or are a 413, and never called malformed', async () => {
  const outcomes = new Set()
  for (let length = 16_310; length < 16_345; length++) {
    const request = post(`--XyZ\r\nX: ${'x'.repeat(length)}\r\n${A}\r\n1\r\n--XyZ--`, MULTIPART_TYPE)
    outcomes.add(
      await request.form().then(
        (form) => form.get('a'),
        (error) => error.code,
      ),
    )
  }
  expect([...outcomes]).toEqual(['1', 413])
})
