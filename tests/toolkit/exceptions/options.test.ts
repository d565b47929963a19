import {
  Aborter,
  BadRequest,
  BadRequestKeyError,
  defaultExceptions,
  Forbidden,
  HTTPException,
  InternalServerError,
  NotFound,
  Response,
  TooManyRequests,
} from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { warningsOf } from '../../support/warnings.js'

test.each([...defaultExceptions.values(), BadRequestKeyError])('$name takes its options first', (Type) => {
  const error = new Type({ headers: { 'X-A': 1 }, cause: 'why' })
  expect([error.description, error.cause, error.getResponse().headers.get('X-A')]).toEqual([
    Type.description,
    'why',
    '1',
  ])
  expect(new Type({ description: 'Text' }).message).toBe('Text')
})

test.each([
  [401, { wwwAuthenticate: 'Bearer' }, 'WWW-Authenticate', 'Bearer'],
  [405, { validMethods: ['GET', 'PUT'] }, 'Allow', 'GET, PUT'],
  [405, { validMethods: 'GET' }, 'Allow', 'GET'],
  [416, { length: 5 }, 'Content-Range', 'bytes */5'],
  [429, { retryAfter: 30 }, 'Retry-After', '30'],
  [503, { retryAfter: 30 }, 'Retry-After', '30'],
])('%i takes %j first, and so does a subclass', (code, options, header, value) => {
  const Type = defaultExceptions.get(code)
  for (const Class of [Type, class extends Type {}]) {
    expect(new Class(options).getResponse().headers.get(header)).toBe(value)
  }
})

test('a 500 takes its original exception first', () => {
  const originalException = new Error('bug')
  const error = new InternalServerError({ originalException })
  expect([error.originalException, error.cause]).toEqual([originalException, originalException])
  expect(error.description).toBe(InternalServerError.description)
})

test("an object that is not the class's options stays its description", async () => {
  const warnings = await warningsOf(() => {
    for (const data of [{ field: 'name' }, { length: 3 }]) expect(new BadRequest(data).description).toBe(data)
  })
  expect(warnings).toEqual([])
})

test('headers go on a copy of a response that is carried', () => {
  const page = new Response('No', { status: 403 })
  const options = { headers: { 'X-A': 1 } }
  for (const error of [new Forbidden({ response: page, ...options }), new Aborter().create(page, options)]) {
    expect([error.getResponse().text, error.getResponse().headers.get('X-A')]).toEqual(['No', '1'])
  }
  expect(page.headers.has('X-A')).toBe(false)
})

test("an option that is ignored is named, but a subclass's own is not", async () => {
  class Own extends HTTPException {}
  const warnings = await warningsOf(() => [
    new TooManyRequests({ retry_after: 30 }),
    new NotFound('x', { retryAfter: 30 }),
    new Own('x', { quota: 1, header: {} }),
  ])
  expect(warnings).toEqual([
    expect.stringMatching(/^TooManyRequests has no option 'retry_after'.*'retryAfter'/),
    expect.stringMatching(/^NotFound has no option 'retryAfter'/),
    expect.stringMatching(/^Own has no option 'header'.*'headers'/),
  ])
})
