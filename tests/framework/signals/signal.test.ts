import { setImmediate } from 'node:timers/promises'
import { hasAppContext, Signal } from 'ampoule'
import { expect, test, vi } from 'vitest'
import { createApp } from '../../support/apps.js'

test('receivers hear a signal in order, until they disconnect', () => {
  const signal = new Signal()
  const heard = []
  const second = (value) => heard.push(`second ${value}`)
  const disconnect = signal.connect((value) => heard.push(`first ${value}`) && disconnect())
  signal.connect(second)
  signal.connect(second)
  signal.send(1)
  signal.send(2)
  signal.disconnect(second)
  signal.send(3)
  expect([heard, signal.hasReceivers]).toEqual([['first 1', 'second 1', 'second 2'], false])
  expect(() => signal.connect()).toThrow('takes the function')
})

test("sendAsync waits for a receiver's failure, and send reports it", async () => {
  const onError = vi.fn()
  const signal = new Signal({ onError })
  signal.connect(async () => JSON.parse('{'))
  await expect(signal.sendAsync()).rejects.toThrow(SyntaxError)
  signal.send()
  await expect.poll(() => onError.mock.calls).toEqual([[expect.any(SyntaxError)]])
})

test("an app sends its signals in Flask's order, and waits for async receivers", async () => {
  const [{ app }, other] = [createApp(), createApp().app]
  const events = []
  const expected = [
    'appcontextPushed',
    'requestStarted',
    'gotRequestException',
    'requestFinished',
    'requestTearingDown',
    'appcontextTearingDown',
    'appcontextPopped',
  ]
  for (const name of expected) {
    app.signals[name].connect(async (payload) => {
      if (name !== 'appcontextPushed') await setImmediate()
      events.push([name, payload.path ?? payload.status ?? payload.name, hasAppContext()])
    })
    other.signals[name].connect(() => events.push('the other app'))
  }
  app.get('/', () => JSON.parse('{'))
  await app.testClient().get('/')
  const payloads = [app.name, '/', 'SyntaxError', 500, 'SyntaxError', 'SyntaxError', app.name]
  expect(events).toEqual(expected.map((name, index) => [name, payloads[index], name !== 'appcontextPopped']))
})

test('a receiver that fails on an error keeps neither the others nor the 500 from happening', async () => {
  const { app, log } = createApp()
  const later = vi.fn()
  app.signals.gotRequestException.connect(() => new URL(''))
  app.signals.gotRequestException.connect(later)
  app.get('/', () => JSON.parse('{'))
  expect((await app.testClient().get('/')).status).toBe(500)
  expect([later.mock.calls.length, log.map(({ err }) => err.type)]).toEqual([1, ['TypeError', 'SyntaxError']])
})
