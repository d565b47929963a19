// The worst bodies that the default limits let in, and those just past them, sent to a server with a small heap.
import { brotliCompressSync, constants, gzipSync } from 'node:zlib'
import { ask } from '../harness/ask.js'
import { ServerProcess } from '../harness/server-process.js'
import { verdict } from '../harness/verdict.js'

const HEAP_MEGABYTES = 256
/** A body may block the server this many times as long as ordinary JSON records of its size do on the same route. */
const MAX_RATIO = 10
const MAX_LENGTH = 16_700_000
const BOUNDARY = 'b'.repeat(200)

const JSON_TYPE = { 'content-type': 'application/json' }
const FORM = { 'content-type': 'application/x-www-form-urlencoded' }
const MULTIPART = { 'content-type': 'multipart/form-data; boundary=b' }
const charset = (type, name) => ({ 'content-type': `${type['content-type']}; charset=${name}` })
const coded = (type, name) => ({ ...type, 'content-encoding': name })

const join = (length, item, separator = ',') => Array.from({ length }, (_, n) => item(n)).join(separator)
const array = (length, item) => `[${join(length, item)}]`
const object = (length, name, value = 0) => `{${join(length, (n) => `"${name(n)}":${value}`)}}`
const fill = (text) => text.repeat(MAX_LENGTH / text.length)
const key = (n) => `k${n.toString(36)}`
const record = (id) =>
  JSON.stringify({
    id,
    name: `Customer ${id}`,
    email: `c${id}@example.org`,
    active: true,
    score: id / 8,
    tags: ['a', 'bb'],
    address: { city: 'London', zip: 'N1' },
  })
const records = (length) => array(Math.ceil(length / 153), record)
const parts = (count, head, content = '', end = '\r\n') =>
  `${join(count, (n) => `--b${end}Content-Disposition: form-data; name="${key(n)}"${head}${end}${end}${content}${end}`, '')}--b--`
const brotli = (bytes) => brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } })

/** Each body: its name, the routes that get it, the status that they must give, how to make it, and its headers. */
const BODIES = [
  ['A 12 MB export', 'json bigints zod valibot arktype', 200, () => records(12e6)],
  ['The longest export', 'json zod valibot', 200, () => records(16.4e6)],
  ['15 MiB of {}', 'json zod', 413, () => array(5_240_000, () => '{}')],
  ['1 MB of {}', 'zod zod-union valibot arktype', 422, () => array(333_000, () => '{}')],
  ['The most {}', 'json', 200, () => array(399_000, () => '{}')],
  [
    '{} after 8 MB of records',
    'zod zod-union valibot',
    422,
    () => `${records(8e6).slice(0, -1)},${join(250_000, () => '{}')}]`,
  ],
  ['The most zeros', 'zod valibot arktype', 422, () => array(1_999_999, () => 0)],
  ['The most arrays', 'json', 200, () => array(1250, () => '['.repeat(499) + ']'.repeat(499))],
  ['The most small objects', 'json', 200, () => array(990_000, () => '{"a":0}')],
  ['The most strings, all different', 'json', 200, () => array(1_999_998, (n) => `"${n ? key(n) : '€'}"`)],
  ['Endless nesting', 'json', 400, () => fill('[')],
  ['The most keys in one object', 'json', 200, () => object(620_000, key)],
  ['Keys with {} each', 'zod-record', 422, () => object(240_000, key, '{}')],
  [
    'One long key over many issues',
    'zod-record',
    422,
    () =>
      object(
        1,
        () => 'k'.repeat(15e6),
        array(300_000, () => '{}'),
      ),
  ],
  ['The most objects with a key of their own', 'json', 200, () => array(249_000, (n) => `{"${key(n)}":0}`)],
  [
    'The most objects with 100 keys of their own',
    'json',
    200,
    () => array(950, (n) => object(100, (k) => key(n * 100 + k))),
  ],
  [
    'A million keys, 100 to an object',
    'json',
    413,
    () => array(10_000, (n) => object(100, (k) => key(n * 100 + k))),
  ],
  ['The most objects with an index for a key', 'json', 200, () => array(220_000, () => '{"34":0}')],
  ['The most very long keys', 'json', 200, () => object(199, (n) => `${'k'.repeat(80_000)}${1000 + n}`)],
  ['One huge integer', 'bigints', 400, () => fill('9')],
  ['The longest bigints', 'bigints', 200, () => array(3850, () => '9'.repeat(4300))],
  ['The most bigints', 'bigints', 200, () => array(360_000, (n) => 10n ** 18n + BigInt(n))],
  ['Escaped quotes', 'json', 200, () => `"${fill('\\"')}"`],
  ['JSON in UTF-32', 'json', 200, () => Buffer.from(`"\0\0\0${fill('a\0\0\0')}"\0\0\0`)],
  [
    'JSON in GB 18030',
    'json',
    200,
    () => Buffer.from(`"${fill('\x81\x30\x81\x30')}"`, 'latin1'),
    charset(JSON_TYPE, 'gb18030'),
  ],
  [
    'JSON in CP 949',
    'json',
    200,
    () => Buffer.from(`"${fill('\xb0\xa1')}"`, 'latin1'),
    charset(JSON_TYPE, 'cp949'),
  ],
  [
    'A gzip bomb',
    'json',
    413,
    () => Buffer.concat(Array(1000).fill(gzipSync(fill(' ')))),
    coded(JSON_TYPE, 'gzip'),
  ],
  [
    'Empty gzip members',
    'json',
    400,
    () => Buffer.concat(Array(800_000).fill(gzipSync(''))),
    coded(JSON_TYPE, 'gzip'),
  ],
  [
    'A Brotli bomb in an upload',
    'form',
    413,
    () => brotli(parts(1, '; filename="x"', 'x'.repeat(1e8))),
    coded(MULTIPART, 'br'),
  ],
  ['Millions of fields', 'form', 413, () => fill('a&'), FORM],
  ['No fields', 'form', 200, () => fill('&'), FORM],
  ['Broken escapes', 'form', 200, () => join(10_000, () => '%E9+'.repeat(400), '&'), FORM],
  [
    'Escapes in Shift JIS',
    'form',
    200,
    () => join(10_000, () => '%93%8C'.repeat(270), '&'),
    charset(FORM, 'shift_jis'),
  ],
  [
    'The most fields, all invalid',
    'zod-form',
    422,
    () => join(10_000, (n) => `${key(n)}=${'x'.repeat(1600)}`, '&'),
    FORM,
  ],
  [
    'The most passwords, all invalid',
    'read-form',
    200,
    () => join(10_000, (n) => `pwd${n}=${String(n).padEnd(1600, '1')}`, '&'),
    FORM,
  ],
  ['The most files', 'form', 200, () => parts(10_000, '; filename="x"', 'x'.repeat(20)), MULTIPART],
  [
    'The most parts, with a charset each',
    'form',
    200,
    () => parts(10_000, '\nContent-Type: a/b; charset=gbk', 'x'.repeat(1500), '\n'),
    MULTIPART,
  ],
  [
    'Files with many headers',
    'form',
    413,
    () => parts(2000, `; filename="x"${join(900, (n) => `\r\n${key(n)}:`, '')}`),
    MULTIPART,
  ],
  [
    'Parts with many parameters',
    'form',
    413,
    () =>
      parts(
        1000,
        join(2000, (n) => `;${key(n)}=1`, ''),
      ),
    MULTIPART,
  ],
  ['A field of near boundaries', 'form', 200, () => parts(1, '', fill('\r\n--')), MULTIPART],
  [
    'A field like its long boundary',
    'form',
    200,
    () =>
      `--${BOUNDARY}\r\nContent-Disposition: form-data; name=a\r\n\r\n${fill(`\r\n--${BOUNDARY.slice(2)}cb`)}\r\n--${BOUNDARY}--`,
    { 'content-type': `multipart/form-data; boundary=${BOUNDARY}` },
  ],
]

/** Sends a body, and gives the status and the longest that the server was blocked, the least of a few tries. */
async function measure(server, route, body, headers) {
  let status
  let least = Number.POSITIVE_INFINITY
  for (let round = 0; round < 2; round++) {
    await ask(server.url, { path: '/longest-turn' })
    ;({ status } = await ask(server.url, { method: 'POST', path: `/${route}`, headers, body }))
    least = Math.min(least, JSON.parse((await ask(server.url, { path: '/longest-turn' })).text).milliseconds)
  }
  return { status, milliseconds: least }
}

/** The server must survive each body, and not be blocked much longer than by an ordinary one. */
export async function soakBodies({ folder }) {
  console.log(
    `The worst bodies, with a heap of ${HEAP_MEGABYTES} MB (blocking at most ${MAX_RATIO} times as long as records)`,
  )
  const server = await ServerProcess.start(new URL('bodies-app.js', import.meta.url), ['soak', folder], {
    flags: ['--expose-gc', `--max-old-space-size=${HEAP_MEGABYTES}`],
  })
  const usual = new Map()
  /** What ordinary records cost on a route, by the nearest whole number of megabytes. */
  async function usualMilliseconds(route, length) {
    const megabytes = Math.min(Math.max(Math.round(length / 1e6), 1), 16)
    const like = /^(zod|valibot|arktype)/.exec(route)?.[0] ?? 'json'
    const name = `${like} ${megabytes}`
    if (!usual.has(name))
      usual.set(name, (await measure(server, like, records(megabytes * 1e6), JSON_TYPE)).milliseconds)
    return usual.get(name)
  }
  try {
    for (const [name, routes, expected, make, headers = JSON_TYPE] of BODIES) {
      const body = Buffer.from(make())
      // A compressed body is measured by what it may grow to.
      const length = headers['content-encoding'] ? MAX_LENGTH : body.length
      for (const route of routes.split(' ')) {
        const { status, milliseconds } = await measure(server, route, body, headers)
        const ratio = milliseconds / (await usualMilliseconds(route, length))
        const figures = `${status}, ${milliseconds.toFixed(0)} ms, ${ratio.toFixed(1)} times`
        verdict(
          status === expected && ratio <= MAX_RATIO,
          `${name}, ${(body.length / 1e6).toFixed(1)} MB, to /${route}: ${figures}`,
        )
      }
    }
  } catch (cause) {
    throw new Error(`The soak failed. The server's last output:\n${server.output}`, { cause })
  } finally {
    await server.stop()
  }
}
