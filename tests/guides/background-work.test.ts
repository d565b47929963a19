import { once } from 'node:events'
import { text } from 'node:stream/consumers'
import { SMTPServer } from 'smtp-server'
import { expect, onTestFinished, test, vi } from 'vitest'
import { captureLog } from '../support/apps.js'
import { gate } from '../support/gate.js'
import { importRecipe } from '../support/recipes.js'
import { listen } from '../support/transports.js'

/** Serves the guide's app beside a mail server that gives each mail to `receive`, and signs one visitor up. */
async function signUp(receive) {
  const smtp = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    onData: (stream, _, done) =>
      text(stream)
        .then(receive)
        .then(() => done(), done),
  })
  await once(smtp.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => new Promise((resolve) => smtp.close(resolve)))
  vi.stubEnv('SMTP_URL', `smtp://127.0.0.1:${smtp.server.address().port}`)
  onTestFinished(() => void vi.unstubAllEnvs())

  const { app } = await importRecipe('background-work.md', '## In the same process')
  const log = captureLog(app)
  const site = await listen(app)
  const body = new URLSearchParams({ name: '<Ada>', email: 'ada@example.org' })
  const response = await fetch(`${site.url}/sign-up`, { method: 'POST', body })
  expect([response.status, await response.text()]).toEqual([202, 'Check your mail.'])
  return { site, log }
}

test('the response does not wait for the mail, and shutdown does', async () => {
  const answered = gate()
  const mails = []
  const { site, log } = await signUp((mail) => answered.opened.then(() => mails.push(mail)))
  setTimeout(answered.open, 200)
  await site.close()
  expect([mails, log]).toEqual([[expect.stringContaining('Welcome, &lt;Ada&gt;!')], []])
})

test('a mail that is refused is logged', async () => {
  const { site, log } = await signUp(() => Promise.reject(new Error('Mailbox full')))
  await site.close()
  expect(log).toMatchObject([
    { msg: 'Background work failed', err: { message: expect.stringContaining('Mailbox full') } },
  ])
})
