import { readFileSync } from 'node:fs'
import { HTTPException, Request, Response } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { eachTransport } from '../support/transports.js'

const cases = readFileSync(new URL('requests.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line))

const byKey = (pairs) => [...pairs].sort(([a], [b]) => Number(a > b) - Number(a < b))
const describeFile = async ([field, file]) => [field, file.filename, (await file.bytes()).toString('hex')]

const readers = {
  args: (request) => byKey(request.args),
  cookies: (request) => byKey(request.cookies),
  form: async (request) => byKey(await request.form()),
  files: async (request) => Promise.all(byKey(await request.files()).map(describeFile)),
  json: (request) => request.json(),
  authorization: ({ authorization: given }) =>
    given && { type: given.type, username: given.username, password: given.password, token: given.token },
  bestMimetype: (request) => request.acceptMimetypes.bestMatch(['text/html', 'application/json']),
  bestLanguage: (request) => request.acceptLanguages.bestMatch(['en', 'de']),
  path: (request) => request.path,
  host: (request) => request.host,
}

async function answer(request, read) {
  try {
    return (await readers[read](request)) ?? null
  } catch (error) {
    if (error instanceof HTTPException) return { error: error.code }
    throw error
  }
}

eachTransport((connect) => {
  test.each(cases)('$name', async ({ target, headers, body, read, expect: expected }) => {
    const client = await connect(
      Request.application(
        async (request) =>
          new Response(JSON.stringify(await answer(request, read)), { mimetype: 'application/json' }),
      ),
    )
    const response = await client.post(target, { headers, body: Buffer.from(body, 'latin1') })
    expect(response.json).toEqual(
      ['args', 'cookies', 'form'].includes(read) && !expected.error ? byKey(expected) : expected,
    )
  })
})
