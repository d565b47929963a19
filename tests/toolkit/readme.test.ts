import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { Client } from '@ampoule/toolkit'
import { expect, onTestFinished, test } from 'vitest'

test("the server in the toolkit's README runs as it is written", async () => {
  const readme = readFileSync(new URL('../../packages/toolkit/README.md', import.meta.url), 'utf8')
  const [, code] = readme.match(/```ts\n(.*?)```/s)
  const server = spawn(process.execPath, ['--input-type=module', '--eval', code], {
    cwd: new URL('.', import.meta.url),
    env: { ...process.env, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  onTestFinished(() => void server.kill())
  const [output] = await once(server.stdout, 'data')
  const client = new Client(/http:\S+/.exec(output)[0])

  const note = await client.post('/notes', { form: { text: '<Hello>' }, followRedirects: true })
  expect([note.status, note.text]).toEqual([200, '<p>&lt;Hello&gt;</p>'])
  const headers = { 'If-None-Match': note.headers.get('ETag') }
  const answers = [
    await client.get('/notes/2', { headers }),
    await client.get('/notes/3'),
    await client.get('/notes'),
  ]
  expect(answers.map(({ status }) => status)).toEqual([304, 404, 405])
}, 30_000)
