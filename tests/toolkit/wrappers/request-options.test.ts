import { pathToFileURL } from 'node:url'
import { FileStorage, MultiDict, Request, SecurityError } from '@ampoule/toolkit'
import { expect, test } from 'vitest'
import {
  exchange,
  FORM_TYPE,
  JSON_TYPE,
  MULTIPART_TYPE,
  multipart,
  post,
  scratchFolder,
} from '../../support/bodies.js'
import { warningsOf } from '../../support/warnings.js'

test.each([
  ['maxContentLength', 'bytes', '12345', {}, 413],
  ['maxMemoryLength', 'text', '12345', {}, 413],
  ['maxFormParts', 'form', 'a&b&c', FORM_TYPE, 413],
  ['maxJsonDepth', 'json', '[[[]]]', JSON_TYPE, 400],
  ['maxJsonValues', 'json', '[1,2]', JSON_TYPE, 413],
])('a subclass sets %s with a field or a getter', async (name, read, body, type, code) => {
  class WithField extends Request {
    [name] = 2
  }
  class WithGetter extends Request {
    get [name]() {
      return 2
    }
  }
  for (const Own of [WithField, WithGetter])
    await expect(new Own(exchange(body, type).environ, { [name]: 99 })[read]()).rejects.toMatchObject({
      code,
    })

  const request = new WithField(exchange(body, type).environ)
  await expect(request[read]()).rejects.toMatchObject({ code })
  request[name] = null
  await expect(request[read]()).resolves.toBeDefined()
})

test('a subclass sets the other options with fields, and a folder may be a file URL', async () => {
  const folder = scratchFolder()
  class Own extends Request {
    trustedHosts = ['shop.test']
    spoolFolder = pathToFileURL(folder.path)
    rootPath = pathToFileURL(folder.path)
    parseJson = (text) => [text]
  }
  const request = new Own(exchange('1', JSON_TYPE).environ)
  expect(() => request.host).toThrow(SecurityError)
  expect(await request.json()).toEqual(['1'])
  expect(await request.json()).toBe(await request.json())

  const { environ, close } = exchange(multipart(['f', 'x'.repeat(300_000), 'x']), MULTIPART_TYPE)
  await (await new Own(environ).files()).get('f').save('saved')
  expect(folder.list()).toEqual(expect.arrayContaining(['saved', expect.stringMatching(/^ampoule-upload-/)]))
  await close()
})

test('a method of a subclass that is called parseJson is not taken for the option', async () => {
  class Own extends Request {
    parseJson() {
      return this.json()
    }
  }
  expect(await new Own(exchange('1', JSON_TYPE).environ).parseJson()).toBe(1)
})

test('an option that would be ignored is named', async () => {
  class Own extends Request {
    static maxFormParts = 5
  }
  const warnings = await warningsOf(async () => {
    post('', {}, { maxFormMemorySize: 5 })
    await post('1', JSON_TYPE).json({ bigint: true })
    new FileStorage('', { fileName: 'a' })
    new MultiDict().toObject({ flatt: false })
    await new Own(exchange().environ, { tenant: 'its own option' }).text()
  })
  expect(warnings).toEqual([
    expect.stringMatching(/'maxFormMemorySize'.*'maxMemoryLength'/),
    expect.stringMatching(/'bigint'.*'bigints'/),
    expect.stringMatching(/'fileName'.*'filename'/),
    expect.stringMatching(/'flatt'.*'flat'/),
    expect.stringMatching(/Own has a static maxFormParts/),
  ])
})
