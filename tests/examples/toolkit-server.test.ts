import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { createApp } from '../../examples/toolkit-server/app.js'
import { eachTransport } from '../support/transports.js'

eachTransport((connect) => {
  test('a shortened link leads to its target', async () => {
    const client = await connect(createApp())
    const made = await client.post('/links', { form: { url: 'https://example.org/städte' } })
    expect(made.status).toBe(201)
    const followed = await client.get(new URL(made.location).pathname)
    expect([followed.status, followed.location]).toEqual([302, 'https://example.org/st%C3%A4dte'])
  })

  test('mistakes get their status, and pass through the middleware', async () => {
    const client = await connect(createApp())
    const answers = [
      await client.post('/links'),
      await client.post('/links', { form: { url: 'javascript:alert(1)' } }),
      await client.get('/abcdefgh'),
      await client.get('/links'),
      await client.post('/links', { form: { url: 'x'.repeat(5000) } }),
    ]
    expect(answers.map(({ status }) => status)).toEqual([400, 400, 404, 405, 413])
    for (const { headers } of answers) expect(headers.get('Server-Timing')).toMatch(/^app;dur=\d/)
  })
})

test('the script listens on PORT, and stops on a signal', async () => {
  const cwd = fileURLToPath(new URL('../../examples/toolkit-server', import.meta.url))
  const env = { ...process.env, PORT: '0' }
  const child = spawn(process.execPath, ['--import', 'tsx', 'server.ts'], {
    cwd,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  onTestFinished(() => void child.kill('SIGKILL'))
  const [line] = await once(child.stdout, 'data')
  const url = String(line).trim().replace('Running on ', '')
  expect(new URL(url).port).not.toBe('5000')
  expect(await (await fetch(url)).text()).toBe('Post a form with a url to /links\n')
  child.kill('SIGTERM')
  expect(await once(child, 'exit')).toEqual([0, null])
})
