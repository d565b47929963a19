import { Ampoule, createLogger } from 'ampoule'
import { dispatcher } from 'ampoule/toolkit'
import { expect, onTestFinished, test } from 'vitest'
import { gate } from '../support/gate.js'

function loggedApp() {
  const app = new Ampoule(import.meta.url)
  const records = []
  const stream = { write: (line) => records.push(JSON.parse(line)) }
  app.logger = createLogger(app, { stderr: false, destinations: [{ stream }] })
  return { app, records }
}

test('an overdue shutdown hook with no name is shown by its code, also inside a dispatcher', async () => {
  const { app, records } = loggedApp()
  const entered = gate()
  const ran = []
  app.onShutdown(() => ran.push('first'))
  app.onShutdown(() => new Promise(entered.open))
  const deadline = new AbortController()
  const ending = dispatcher(app, {}).shutdown(deadline.signal)
  await entered.opened
  deadline.abort()
  await ending
  expect([ran, records.map(({ msg }) => msg)]).toEqual([
    ['first'],
    ['The onShutdown hook number 2, `() => new Promise(entered.open)`, did not end in time'],
  ])
})

test('crashes are watched for from start-up to shutdown, and logged with their request', async () => {
  const { app, records } = loggedApp()
  const before = process.listeners('uncaughtExceptionMonitor')
  const handlers = process.listeners('uncaughtException')
  process.removeAllListeners('uncaughtException')
  onTestFinished(() => {
    for (const handler of handlers) process.on('uncaughtException', handler)
  })
  app.get('/a', () => String(process.emit('uncaughtExceptionMonitor', 'boom', 'unhandledRejection')))
  await app.startup()
  await app.testClient().get('/a')
  await app.shutdown()
  expect(records).toMatchObject([{ level: 60, method: 'GET', path: '/a' }])
  expect(process.listeners('uncaughtExceptionMonitor')).toEqual(before)
})
