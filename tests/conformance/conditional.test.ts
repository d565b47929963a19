import { readFileSync } from 'node:fs'
import { Request, Response } from '@ampoule/toolkit'
import { describe, expect, test } from 'vitest'
import { eachTransport } from '../support/transports.js'

const CONTENT = '0123456789abcdefghijklmnopqrstuvwxyzABCD'
const cases = readFileSync(new URL('conditional.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line))

const bodies = {
  whole: () => new Response(CONTENT),
  streamed: () => new Response(CONTENT.match(/.{1,7}/g), { headers: { 'Content-Length': 40 } }),
}

eachTransport((connect) => {
  describe.each(Object.keys(bodies))('a %s body', (kind) => {
    const app = Request.application((request) => {
      const response = bodies[kind]()
      response.setEtag('v1')
      response.lastModified = new Date('2024-05-01T12:00:00.640Z')
      return response.makeConditional(request)
    })

    test.each(cases)('$method with $headers', async ({ method, headers, expect: expected }) => {
      const response = await (await connect(app)).open('/', { method, headers })
      expect({
        status: response.status,
        body: response.text,
        contentRange: response.headers.get('Content-Range'),
      }).toMatchObject(expected)
    })
  })
})
