import { once } from 'node:events'
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import * as Sentry from '@sentry/node'
import { Ampoule, createLogger, request } from 'ampoule'
import { Request, Response } from 'ampoule/toolkit'
import { createTransport } from 'nodemailer'
import { createStream } from 'rotating-file-stream'
import { SMTPServer } from 'smtp-server'
import { expect, onTestFinished, test } from 'vitest'
import { listen } from '../../support/transports.js'

// These are the recipes of docs/logging.md.

function makeFailingApp() {
  const app = new Ampoule(import.meta.url)
  app.get('/pay', () => {
    throw new Error('payment failed', { cause: new Error('card refused') })
  })
  return app
}

test('a rotating file gets every record whole', async () => {
  const path = mkdtempSync(join(tmpdir(), 'ampoule-logs-'))
  onTestFinished(() => rmSync(path, { recursive: true }))
  const app = makeFailingApp()
  const file = createStream('app.log', { path, size: '1K', rotate: 20 })
  app.logger = createLogger(app, { destinations: [{ stream: file }], stderr: false })

  for (let n = 0; n < 30; n++) app.logger.info({ n }, 'a line')
  await new Promise((resolve) => file.end(resolve))

  const names = readdirSync(path)
  const lines = names.flatMap((name) => readFileSync(join(path, name), 'utf8').split('\n')).filter(Boolean)
  expect(names.length).toBeGreaterThan(1)
  expect(lines.map((line) => JSON.parse(line).n).sort((a, b) => a - b)).toEqual([...Array(30).keys()])
})

test('errors are mailed, at most one a minute, and lesser records are not', async () => {
  const mails = []
  const smtp = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    onData: async (stream, _, done) => {
      mails.push((await text(stream)).replaceAll('=\r\n', ''))
      done()
    },
  })
  await once(smtp.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => new Promise((resolve) => smtp.close(resolve)))
  const app = makeFailingApp()
  const mailer = createTransport({ host: '127.0.0.1', port: smtp.server.address().port })
  const sending = []
  let quietUntil = 0
  function write(record) {
    if (Date.now() < quietUntil) return
    quietUntil = Date.now() + 60_000
    sending.push(
      mailer.sendMail({
        from: 'app@example.test',
        to: 'ops@example.test',
        subject: 'Application error',
        text: record,
      }),
    )
  }
  app.logger = createLogger(app, {
    destinations: [{ stream: { write }, level: 'error', format: 'readable' }],
    stderr: false,
  })

  app.logger.warn('only a warning')
  await app.testClient().get('/pay')
  await app.testClient().get('/pay')
  await Promise.all(sending)

  expect(mails).toEqual([
    expect.stringMatching(
      /Subject: Application error.*\/pay.*payment failed.*Caused by: Error: card refused/s,
    ),
  ])
})

test('Sentry gets an unhandled error with its cause and request, and no 404', async () => {
  const envelopes = []
  const mock = await listen(
    Request.application(async (posted) => {
      envelopes.push(await posted.text())
      return new Response('{}')
    }),
  )
  // The default integrations would instrument the test process.
  Sentry.init({
    dsn: `http://key@127.0.0.1:${mock.port}/1`,
    defaultIntegrations: [Sentry.linkedErrorsIntegration()],
    skipOpenTelemetrySetup: true,
    registerEsmLoaderHooks: false,
  })
  onTestFinished(() => Sentry.close())
  const app = makeFailingApp()
  app.config.LOG_LEVEL = 'silent'
  app.signals.gotRequestException.connect((error) => {
    Sentry.captureException(error, { tags: { method: request.method, path: request.path } })
  })

  await app.testClient().get('/missing')
  await app.testClient().get('/pay')
  await Sentry.flush(20_000)

  const items = envelopes.flatMap((envelope) => envelope.trim().split('\n')).map((line) => JSON.parse(line))
  expect(items.filter((item) => item.exception)).toMatchObject([
    {
      tags: { method: 'GET', path: '/pay' },
      exception: { values: [{ value: 'card refused' }, { value: 'payment failed' }] },
    },
  ])
})
