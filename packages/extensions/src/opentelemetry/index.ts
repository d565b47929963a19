import type { Attributes, Context, Histogram, MeterProvider, Span } from '@opentelemetry/api'
import { Ampoule, hasRequestContext, type ObservedRequest, type RequestObserver, request } from 'ampoule'
import { type Connection, checkOptions } from 'ampoule/toolkit'
import { loadOpenTelemetry as api } from '../libraries.js'
import {
  errorType,
  knownMethods,
  metricAttributes,
  redactQuery,
  routeOf,
  spanAttributes,
  spanName,
} from './attributes.js'

const SCOPE = 'ampoule'
/** In seconds, as the conventions advise. */
const DURATION_BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10]

// The API's `createContextKey` is `Symbol.for`. Calling that directly lets this module load without its peer.
/** Under this key, Node's HTTP instrumentation shares its span, and looks for the route when the response ends. */
const RPC_METADATA = Symbol.for('OpenTelemetry SDK Context Key RPC_METADATA')
/** Set while a request is handled. A request that is made in process meanwhile is its child. */
const IN_REQUEST = Symbol.for('ampoule request')

interface RpcMetadata {
  type: string
  span: Span
  route?: string
}

/** A request's span is kept on its connection, so that an app mounted in another makes no second one. */
const TRACED = Symbol('server span')
type Traced = Connection & { [TRACED]?: { span: Span; recorded?: Error } }

/** Gives each request a server span and a point in the duration metric, and puts trace ids in log records. */
export class OpenTelemetry {
  readonly #methods = knownMethods()
  #duration: { provider: MeterProvider; histogram: Histogram } | undefined

  /** It has no options: the SDK's settings decide what is sampled and where it goes. */
  constructor(app?: Ampoule | Record<string, never>, options?: Record<string, never>) {
    const isApp = app instanceof Ampoule
    checkOptions('OpenTelemetry', isApp ? options : (app ?? options), {})
    if (isApp) this.initApp(app)
  }

  /** Starts to trace the requests of `app`. */
  initApp(app: Ampoule): void {
    if (app.extensions.openTelemetry) throw new Error('This app has OpenTelemetry already.')
    // A missing peer is an error now, and not at the first request.
    api()
    app.observeRequests((observed) => this.#observe(observed))
    // At once, since a span that the HTTP instrumentation owns may end before the body has closed.
    app.signals.gotRequestException.connect((error) => recordError(request.environ.connection, error))
    app.logFieldProviders.push(traceFields)
    app.extensions.openTelemetry = this
  }

  #observe(observed: ObservedRequest): RequestObserver | undefined {
    if ((observed.environ.connection as Traced)[TRACED]) return undefined
    const active = api().context.active()
    const metadata = active.getValue(RPC_METADATA) as RpcMetadata | undefined
    return metadata?.type === 'http' && !active.getValue(IN_REQUEST)
      ? adoptSpan(observed, active, metadata)
      : this.#startSpan(observed, active)
  }

  #startSpan(observed: ObservedRequest, active: Context): RequestObserver {
    // A span that was active when the server started is no parent of its requests.
    const local = active.getValue(IN_REQUEST) ? active : api().trace.deleteSpan(active)
    const parent = api().propagation.extract(local, observed.environ.headers)
    const options = { kind: api().SpanKind.SERVER, attributes: spanAttributes(observed, this.#methods) }
    const span = api().trace.getTracer(SCOPE).startSpan(spanName(observed, this.#methods), options, parent)
    return observerOf(observed, parent, span, () => {
      span.updateName(spanName(observed, this.#methods))
      span.setAttributes(spanAttributes(observed, this.#methods))
      if (errorType(observed)) span.setStatus({ code: api().SpanStatusCode.ERROR })
      span.end()
      this.#histogram().record(observed.duration / 1000, metricAttributes(observed, this.#methods))
    })
  }

  /** Unlike a tracer, a meter does not follow an SDK that starts later, so the provider is checked each time. */
  #histogram(): Histogram {
    const provider = api().metrics.getMeterProvider()
    if (this.#duration?.provider !== provider) {
      const options = {
        description: 'Duration of HTTP server requests.',
        unit: 's',
        advice: { explicitBucketBoundaries: DURATION_BUCKETS },
      }
      const histogram = provider.getMeter(SCOPE).createHistogram('http.server.request.duration', options)
      this.#duration = { provider, histogram }
    }
    return this.#duration.histogram
  }
}

/** Leaves the span and the metric to the HTTP instrumentation, and tells it the route. */
function adoptSpan(observed: ObservedRequest, active: Context, metadata: RpcMetadata): RequestObserver {
  let assigned = metadata.route
  // A getter, since the route is not known yet, and may be read at any moment that the client leaves.
  Object.defineProperty(metadata, 'route', {
    configurable: true,
    enumerable: true,
    get: () => routeOf(observed) ?? assigned,
    set: (route) => {
      assigned = route
    },
  })
  redactUrls(metadata.span)
  return observerOf(observed, active, metadata.span)
}

/** Redacts the query wherever the instrumentation has put it, which depends on the conventions that it is set to. */
function redactUrls(span: Span & { attributes?: Attributes }): void {
  const query = span.attributes?.['url.query']
  if (typeof query === 'string') span.setAttribute('url.query', redactQuery(query) ?? '')
  for (const name of ['http.target', 'http.url']) {
    const url = span.attributes?.[name]
    if (typeof url === 'string')
      span.setAttribute(
        name,
        url.replace(/(?<=\?).+/s, (part) => redactQuery(part) ?? ''),
      )
  }
}

function observerOf(
  observed: ObservedRequest,
  parent: Context,
  span: Span,
  end?: () => void,
): RequestObserver {
  const connection: Traced = observed.environ.connection
  connection[TRACED] = { span }
  const inner = api().trace.setSpan(parent, span).setValue(IN_REQUEST, true)
  return {
    run: (work) => api().context.with(inner, work),
    end() {
      if (observed.error) recordError(connection, observed.error)
      end?.()
    },
  }
}

function recordError(connection: Traced, error: Error): void {
  const traced = connection[TRACED]
  if (!traced?.span.isRecording() || traced.recorded === error) return
  traced.recorded = error
  traced.span.recordException(error)
  traced.span.setAttribute('error.type', errorType({ error }) as string)
  traced.span.setStatus({ code: api().SpanStatusCode.ERROR })
}

/** The ids of the active span, or else of the request's, under the names that OpenTelemetry gives them in logs. */
function traceFields(): Record<string, string> | undefined {
  const connection: Traced | undefined = hasRequestContext() ? request.environ.connection : undefined
  const ids = (api().trace.getSpan(api().context.active()) ?? connection?.[TRACED]?.span)?.spanContext()
  if (!ids || !api().isSpanContextValid(ids)) return undefined
  return {
    trace_id: ids.traceId,
    span_id: ids.spanId,
    trace_flags: ids.traceFlags.toString(16).padStart(2, '0'),
  }
}
