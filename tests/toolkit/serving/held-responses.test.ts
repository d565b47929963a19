import { ServerResponse } from 'node:http'
import { performance } from 'node:perf_hooks'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { withClose } from '@ampoule/toolkit'
import { Ampoule, request } from 'ampoule'
import { expect, onTestFinished, test, vi } from 'vitest'
import { rawRequest } from '../../support/raw-http.js'
import { answer, CLOSE, head, start } from './apps.js'

/** The order of events when the server reads requests for `paths` in one turn. Its clock moves only by `compute`. */
async function eventsOf(paths, view, options = {}) {
  const events = []
  let now = 0
  const { end } = ServerResponse.prototype
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now)
  const writes = vi.spyOn(ServerResponse.prototype, 'end').mockImplementation(function (...args) {
    events.push(`sent${this.req.url}`)
    return end.apply(this, args)
  })
  onTestFinished(() => {
    clock.mockRestore()
    writes.mockRestore()
  })
  const app = answer((environ) => {
    const path = environ.pathInfo
    events.push(`start${path}`)
    const compute = (milliseconds) => {
      now += milliseconds
    }
    return view({ environ, path, compute, note: (event) => events.push(event + path) })
  })
  const { port, errors } = await start(app, options)
  await rawRequest(
    port,
    paths.map((path) => (path === paths.at(-1) ? head(`GET ${path}`, CLOSE) : head(`GET ${path}`))).join(''),
  )
  return [...events, ...errors.map(({ message }) => message)].join(' ')
}

test.each([
  [10, 'start/1 sent/1 start/2 start/a sent/2 start/b start/c sent/a sent/b sent/c'],
  [0.6, 'start/1 sent/1 start/2 start/a start/b sent/2 start/c sent/a sent/b sent/c'],
])(
  'a response that has been held for 1 ms goes before the next request starts: views of %d ms',
  async (ms, events) => {
    const view = ({ path, compute }) => (/\d/.test(path) ? path : (compute(ms) ?? nextTurn(path)))
    expect(await eventsOf(['/1', '/2', '/a', '/b', '/c'], view)).toBe(events)
  },
)

test('writeBursts: false holds nothing', async () => {
  expect(await eventsOf(['/1', '/2', '/3'], ({ path }) => path, { writeBursts: false })).toBe(
    'start/1 sent/1 start/2 sent/2 start/3 sent/3',
  )
})

const early = { early: true }
const UNHELD = 'start/1 sent/1 closed/1 start/2 sent/2 closed/2 start/3 sent/3 closed/3'

test('an early close runs before its response is held, and so before the next request', async () => {
  const view = ({ path, note }) => withClose(path, () => note('closed'), early)
  expect(await eventsOf(['/1', '/2', '/3'], view)).toBe(
    'start/1 sent/1 closed/1 start/2 closed/2 start/3 closed/3 sent/2 sent/3',
  )
})

test('a response does not wait for an early close that is async', async () => {
  const view = ({ path, note }) => withClose(path, async () => note('closing'), early)
  expect(await eventsOf(['/1', '/2', '/3'], view)).toBe(
    'start/1 sent/1 closing/1 start/2 closing/2 sent/2 start/3 closing/3 sent/3',
  )
})

test('an early close that throws is reported, and its response still sent', async () => {
  const fail = () => {
    throw new Error('boom')
  }
  expect(await eventsOf(['/1', '/2'], ({ path }) => withClose(path, fail, early))).toBe(
    'start/1 sent/1 start/2 sent/2 boom boom',
  )
})

test.each([
  ['inside', (body, close) => withClose(withClose(body, close), () => {}, early)],
  [
    'outside',
    (body, close) =>
      withClose(
        withClose(body, () => {}, early),
        close,
      ),
  ],
])('an ordinary close %s an early one still runs after the write', async (_, wrap) => {
  expect(await eventsOf(['/1', '/2', '/3'], ({ path, note }) => wrap(path, () => note('closed')))).toBe(
    UNHELD,
  )
})

test("an app's synchronous teardown doesn't prevent a burst, and ends before the next request starts", async () => {
  const app = new Ampoule(import.meta.url)
  app.get('/<name>', ({ name }) => name)
  let noteNow: (event: string) => void
  app.teardownRequest(() => noteNow(`teardown of ${request.path} in `))
  const view = ({ environ, note }) => {
    noteNow = note
    return app.wsgiApp(environ, () => {})
  }
  expect(await eventsOf(['/1', '/2', '/3'], view)).toMatch(
    /start\/2 teardown of \/2 in \/2 start\/3 teardown of \/3 in \/3 sent\/2 sent\/3$/,
  )
})

test('at most twelve responses are held at a time', async () => {
  const paths = Array.from({ length: 20 }, (_, n) => `/${n}`)
  const bursts = (await eventsOf(paths, ({ path }) => path)).match(/(sent\S+ ?)+/g)
  expect(bursts.map((burst) => burst.trim().split(' ').length)).toEqual([1, 13, 6])
})
