import { Environment } from 'ampoule/jinja'
import { Client, Conflict, dumpJson, eventStream, Request, Response } from 'ampoule/toolkit'
import { expect, test } from 'vitest'

const value = { id: 9007199254740993n, tag: { toHtml: () => 'hi' } }
const text = '{"id":9007199254740993,"tag":"hi"}'

test('dumpJson indents and sorts, and refuses lost content only when strict', () => {
  expect(dumpJson({ b: -1n, a: new Map() })).toBe('{"b":-1,"a":{}}')
  expect(dumpJson({ b: 1, a: 2 }, { sortKeys: true, indent: 1 })).toBe('{\n "a": 2,\n "b": 1\n}')
  expect(() => dumpJson({ a: new Map() }, { strict: true })).toThrow('the Map at the key "a"')
})

test('an event carries bigints and HTML', async () => {
  const response = await new Client(eventStream([{ data: value }])).get('/')
  expect(response.text).toContain(`data: ${text}\n`)
})

test('an error document carries bigints and HTML', async () => {
  class Clash extends Conflict {
    getProblem() {
      return value
    }
  }
  const response = await new Client(new Clash()).get('/', { headers: { Accept: 'application/json' } })
  expect([response.status, response.text]).toEqual([409, text])
})

test('the test client sends bigints and HTML', async () => {
  const echo = async (environ, start) =>
    new Response(await new Request(environ).text()).wsgiApp(environ, start)
  expect((await new Client(echo).post('/', { json: value })).text).toBe(text)
})

test('tojson writes bigints and HTML with no app', () => {
  expect(new Environment().fromString('{{ value|tojson }}').render({ value })).toBe(text)
})
