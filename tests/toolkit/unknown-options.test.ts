import * as toolkit from '@ampoule/toolkit'
import * as framework from 'ampoule'
import { expect, test } from 'vitest'
import { fileTree } from '../support/file-tree.js'
import { warningsOf } from '../support/warnings.js'

const { Response, createEnviron } = toolkit
const folder = () => fileTree({ 'a.txt': 'a' })
const inRequest = (action) => {
  const app = new framework.Ampoule(import.meta.url)
  app.get('/', { endpoint: 'index' }, action)
  return app.testClient().get('/')
}

test.each([
  ['status_code', 'status', (options) => new Response('', options)],
  ['content_type', 'contentType', (options) => new (class extends Response {})('', { ...options, own: 1 })],
  ['same_site', 'sameSite', (options) => new Response().setCookie('a', '', options)],
  ['paths', 'path', (options) => new Response().deleteCookie('a b', options)],
  ['Weak', 'weak', (options) => new Response().setEtag('a', options)],
  ['overWrite', 'overwrite', (options) => new Response().addEtag(options)],
  ['accept_ranges', 'acceptRanges', (options) => new Response().makeConditional(createEnviron(), options)],
  ['last_modified', 'lastModified', (options) => toolkit.isResourceModified(createEnviron(), options)],
  ['allow_token', 'allowToken', (options) => toolkit.quoteHeaderValue('a', options)],
  [
    'as_attachment',
    'asAttachment',
    (options) => toolkit.sendFile(`${folder()}/a.txt`, createEnviron(), options),
  ],
  [
    'cache_timeout',
    'maxAge',
    (options) => toolkit.sendFromDirectory(folder(), 'a.txt', createEnviron(), options),
  ],
  [
    'download_name',
    'downloadName',
    (options) => inRequest(() => framework.sendFile(import.meta.url, options)),
  ],
  ['max_age', 'maxAge', (options) => inRequest(() => framework.sendFromDirectory('.', 'a.txt', options))],
  ['max_size', 'maxSize', (options) => new toolkit.FileCache(options)],
  ['maxAge', 'cacheTimeout', (options) => toolkit.sharedData(new Response(), {}, options)],
  ['heartBeat', 'heartbeat', (options) => toolkit.eventStream([], options)],
  [
    'salt_length',
    'saltLength',
    (options) => toolkit.generatePasswordHash('a', { ...options, method: 'scrypt:2:1:1' }),
  ],
])('%s is named in a warning that suggests %s', async (given, meant, use) => {
  expect(await warningsOf(() => use({ [given]: 1 }))).toEqual([
    expect.stringContaining(`has no option '${given}', so it is ignored. Did you mean '${meant}'?`),
  ])
})
