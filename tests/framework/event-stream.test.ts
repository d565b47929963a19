import { once } from 'node:events'
import { eventStream, Response, request } from 'ampoule'
import { expect, test } from 'vitest'
import { createApp } from '../support/apps.js'
import { listen } from '../support/transports.js'

test.each([Response, class OwnResponse extends Response {}])(
  'an event stream keeps the context, and ends when the server shuts down, as a $name',
  async (responseClass) => {
    const { app, log } = createApp()
    const steps = []
    app.responseClass = responseClass
    app.teardownRequest(() => void steps.push('teardown'))
    app.get('/feed', () =>
      eventStream(async function* (signal) {
        yield request.path
        steps.push('waiting')
        await once(signal, 'abort')
        steps.push(request.path)
      }),
    )
    const server = await listen(app)
    const response = await fetch(`${server.url}/feed`)
    await expect.poll(() => steps).toEqual(['waiting'])
    await server.close()
    expect(await response.text()).toBe('data: /feed\n\n')
    expect([steps, log]).toEqual([['waiting', '/feed', 'teardown'], []])
  },
)
