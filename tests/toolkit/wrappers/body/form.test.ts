import { Request } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import { FORM_TYPE, JSON_TYPE, post } from '../../../support/bodies.js'

const inCharset = (charset) => ({ 'content-type': `${FORM_TYPE['content-type']}; charset=${charset}` })

test.each([
  ['a=%80+100%', inCharset('windows-1252'), '€ 100%'],
  [Buffer.from('a=\x93%8C', 'latin1'), inCharset('shift_jis'), '東'],
  ['\ufeffa=%C3%AB', FORM_TYPE, 'ë'],
  [Buffer.from('\ufeffa=ë%C3%AB', 'utf16le'), FORM_TYPE, 'ëë'],
  ['a=b=c', FORM_TYPE, 'b=c'],
])('%#: reads the field', async (body, headers, value) => {
  expect((await post(body, headers).form()).toObject()).toEqual({ a: value })
})

test.each([
  [Buffer.from('a=\xeb', 'latin1'), FORM_TYPE, 400],
  ['a=1', inCharset('klingon'), 415],
  ['a=1', { ...FORM_TYPE, 'content-encoding': 'gzip' }, 415],
])('%#: text that would be misread is refused, but its bytes can be had', async (body, headers, code) => {
  const request = post(body, headers)
  await expect(request.form()).rejects.toMatchObject({ code })
  await expect(request.text()).rejects.toMatchObject({ code })
  expect(await request.bytes()).toHaveLength(3)
})

test('loadedForm is the form once any request has read it', async () => {
  const request = post('a=1', FORM_TYPE)
  expect(request.loadedForm).toBeUndefined()
  const form = await new Request(request.environ).form()
  expect(request.loadedForm).toBe(form)
})

test('a body of another type is an empty form, and is left unread', async () => {
  const chunks = ['{}'].values()
  const request = post(chunks, JSON_TYPE)
  expect([(await request.files()).size, request.loadedForm.size, [...chunks]]).toEqual([0, 0, ['{}']])
})

test('values are the query, then the form unless the method is GET', async () => {
  const valuesFor = (method) => post('a=2', FORM_TYPE, undefined, { method, queryString: 'a=1' }).values()
  expect((await valuesFor('POST')).getAll('a')).toEqual(['1', '2'])
  expect((await valuesFor('GET')).getAll('a')).toEqual(['1'])
})

test('a long value has its spaces restored like a short one', async () => {
  expect((await post(`a=${'é+%2B'.repeat(2000)}`, FORM_TYPE).form()).get('a')).toBe('é +'.repeat(2000))
})
