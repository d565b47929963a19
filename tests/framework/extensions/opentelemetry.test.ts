import { once } from 'node:events'
import { createRequire } from 'node:module'
import { metrics, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api'
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http'
import { AggregationTemporality, MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics'
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node'
import { OpenTelemetry } from 'ampoule/opentelemetry'
import { csrfProtect } from 'ampoule/toolkit'
import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest'
import { WebSocket } from 'ws'
import { createApp } from '../../support/apps.js'
import { gate } from '../../support/gate.js'
import { rawRequest } from '../../support/raw-http.js'
import { listen } from '../../support/transports.js'

class Reader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}
const exporter = new InMemorySpanExporter()
const reader = new Reader({ aggregationTemporalitySelector: () => AggregationTemporality.DELTA })
new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register()
metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }))

async function durations() {
  const all = (await reader.collect()).resourceMetrics.scopeMetrics.flatMap((scope) => scope.metrics)
  return all
    .filter(({ descriptor }) => descriptor.name === 'http.server.request.duration')
    .flatMap(({ dataPoints }) => dataPoints)
}

async function serverSpans(count = 1) {
  const spans = () => exporter.getFinishedSpans().filter(({ kind }) => kind === SpanKind.SERVER)
  await expect.poll(() => spans().length).toBe(count)
  return spans()
}

async function traced(setUp = (_app) => {}) {
  const { app, log } = createApp()
  new OpenTelemetry(app)
  app.wsgiApp = csrfProtect(app.wsgiApp)
  app.get('/post/<int:id>', () => {
    app.logger.info('in the view')
    return 'post'
  })
  setUp(app)
  return { app, log, ...(await listen(app)) }
}

beforeEach(async () => {
  exporter.reset()
  await durations()
})

describe.each(['the extension', 'the HTTP instrumentation'])('with spans made by %s', (maker) => {
  const isInstrumented = maker !== 'the extension'
  let instrumentation: HttpInstrumentation
  beforeAll(() => {
    if (!isInstrumented) return
    // Both sets of conventions, the older of which has the query in other attributes.
    vi.stubEnv('OTEL_SEMCONV_STABILITY_OPT_IN', 'http/dup')
    instrumentation = new HttpInstrumentation({ disableOutgoingRequestInstrumentation: true })
    // It patches the module when that is next required.
    createRequire(import.meta.url)('node:http')
  })
  afterAll(() => instrumentation?.disable())

  test("a request has one span and one point, for its route, in the caller's trace", async () => {
    const { url, log } = await traced()
    const [traceId, parentId] = ['ab'.repeat(16), 'cd'.repeat(8)]
    await fetch(`${url}/post/7?token=secret&secret==`, {
      headers: { traceparent: `00-${traceId}-${parentId}-01` },
    })
    const [span] = await serverSpans()
    const shared = {
      'http.route': '/post/<int:id>',
      'http.response.status_code': 200,
      'http.request.method': 'GET',
    }
    expect(span).toMatchObject({
      name: 'GET /post/<int:id>',
      instrumentationScope: { name: isInstrumented ? '@opentelemetry/instrumentation-http' : 'ampoule' },
      parentSpanContext: { traceId, spanId: parentId },
      attributes: {
        ...shared,
        'url.path': '/post/7',
        'url.query': 'token=REDACTED&REDACTED',
        'server.address': '127.0.0.1',
      },
    })
    expect(JSON.stringify(span.attributes)).not.toContain('secret')
    expect(log).toMatchObject([{ trace_id: traceId, span_id: span.spanContext().spanId }])
    expect(await durations()).toMatchObject([{ attributes: shared, value: { count: 1 } }])
  })

  test('misses, refusals and unknown methods are spans that have not failed', async () => {
    const { url } = await traced()
    await fetch(`${url}/nowhere`)
    await fetch(`${url}/post/1`, { method: 'POST' })
    await fetch(`${url}/nowhere`, { method: 'POST', headers: { Origin: 'https://elsewhere.test' } })
    await fetch(`${url}/nowhere`, { method: 'PURGE' })
    const spans = await serverSpans(4)
    expect(spans.map(({ attributes }) => attributes['http.response.status_code'])).toEqual([
      404, 405, 403, 404,
    ])
    expect(spans.map(({ status }) => status.code)).toEqual(Array(4).fill(SpanStatusCode.UNSET))
    expect(spans[0].name).toBe('GET')
    expect(spans[3].attributes).toMatchObject({
      'http.request.method': '_OTHER',
      'http.request.method_original': 'PURGE',
    })
  })

  test.each([false, true])('an unhandled error is recorded once (in a stream: %s)', async (isLate) => {
    const { url } = await traced((app) =>
      app.get('/', async function* () {
        if (isLate) yield 'first'
        throw new RangeError('no')
      }),
    )
    await fetch(url)
      .then((response) => response.text())
      .catch(() => {})
    const [span] = await serverSpans()
    expect(span.status.code).toBe(SpanStatusCode.ERROR)
    expect(span.events).toMatchObject([{ attributes: { 'exception.type': 'RangeError' } }])
    if (!isInstrumented) expect(span.attributes['error.type']).toBe('RangeError')
  })

  test('the span is active in a stream, and lasts until the client leaves', async () => {
    const released = gate()
    const { url } = await traced((app) =>
      app.get('/', async function* () {
        yield ''
        yield trace.getActiveSpan().spanContext().spanId
        await released.opened
      }),
    )
    const body = (await fetch(url)).body.getReader()
    const spanId = Buffer.from((await body.read()).value).toString()
    await serverSpans(0)
    await body.cancel()
    const [span] = await serverSpans()
    expect([span.name, span.spanContext().spanId]).toEqual(['GET /', spanId])
    released.open()
  })

  test('a request that expects 100-continue has a span', async () => {
    const { port } = await traced((app) => app.post('/', (_, request) => request.text()))
    await rawRequest(
      port,
      'POST / HTTP/1.1\r\nHost: a\r\nExpect: 100-continue\r\nContent-Length: 2\r\nConnection: close\r\n\r\nhi',
    )
    expect(await serverSpans()).toMatchObject([
      { name: 'POST /', attributes: { 'http.response.status_code': 200 } },
    ])
  })

  test("a WebSocket's span is active in its handler", async () => {
    const { port } = await traced((app) =>
      app.websocket('/live', (socket) => socket.send(trace.getActiveSpan().spanContext().spanId)),
    )
    const client = new WebSocket(`ws://127.0.0.1:${port}/live`)
    const [message] = await once(client, 'message')
    client.close()
    const [span] = await serverSpans()
    expect([span.name, span.attributes['http.response.status_code'], span.spanContext().spanId]).toEqual([
      'GET /live',
      101,
      String(message),
    ])
  })

  test('a request that a view makes in process has a child span', async () => {
    const { url } = await traced((app) =>
      app.get('/', async () => (await app.fetch('http://localhost/post/1')).text()),
    )
    await fetch(url)
    const spans = await serverSpans(2)
    const named = (name) => spans.find((span) => span.name === name)
    expect(named('GET /post/<int:id>').parentSpanContext.spanId).toBe(named('GET /').spanContext().spanId)
  })
})
