import { Client, Response } from '@ampoule/toolkit'
import { expect, test, vi } from 'vitest'

test('a copy has the status, headers, cookies and body, and changes to it stay with it', async () => {
  const original = new Response(Buffer.from('hi'), { status: 201, headers: { 'X-A': ['1', '2'] } })
  original.setCookie('a', '1')
  const before = original.headers.toList()
  const copy = original.copy()
  expect([copy.status, copy.headers.toList()]).toEqual([201, before])
  expect(copy.body).toBe(original.body)
  copy.status = 202
  copy.setCookie('b', '2')
  copy.vary.add('Cookie')
  copy.body = 'other'
  expect([original.status, original.headers.toList(), original.text]).toEqual([201, before, 'hi'])
  expect(await new Client(original.copy()).get('/')).toMatchObject({ status: 201, text: 'hi' })
})

test('a copy of a response whose headers were never touched has its type and length', () => {
  expect(new Response('é', { mimetype: 'text/csv' }).copy().headers.toObject()).toEqual({
    'content-type': 'text/csv; charset=utf-8',
    'content-length': '2',
  })
})

test('a copy keeps the subclass and its fields', () => {
  class Page extends Response {
    #visits = 0
    title = ''
    visit = () => ++this.#visits
  }
  const page = Object.assign(new Page('x'), { title: 'Home' })
  const copy = page.copy()
  expect(copy).toBeInstanceOf(Page)
  expect([copy.title, copy.visit(), page.visit()]).toEqual(['Home', 1, 1])
})

test('a subclass whose constructor needs arguments is copied too', () => {
  class Csv extends Response {
    constructor(rows) {
      super(rows.join('\n'))
      this.count = rows.length
    }
  }
  const copy = new Csv(['a', 'b']).copy()
  expect(copy).toBeInstanceOf(Csv)
  expect([copy.text, copy.count]).toEqual(['a\nb', 2])
})

test("the original's close callbacks run once, and a copy's stay with the copy", () => {
  const [shared, own] = [vi.fn(), vi.fn()]
  const original = new Response('x')
  original.callOnClose(shared)
  const [first, second] = [original.copy(), original.copy()]
  second.callOnClose(own)
  first.close()
  original.close()
  expect([shared.mock.calls.length, own.mock.calls.length]).toEqual([1, 0])
  second.close()
  expect([shared.mock.calls.length, own.mock.calls.length]).toEqual([1, 1])
})

test('a streamed response is not copied', () => {
  expect(() => new Response(new Set(['a'])).copy()).toThrow('await response.buffer()')
})
