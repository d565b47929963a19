import { HTTPException } from '../exceptions/index.js'
import { describe } from '../gateway/chunks.js'
import { attempt } from '../gateway/maybe-promise.js'
import type { Application, Environ, HeaderList, StartResponse, WsgiApp } from '../gateway/protocol.js'
import { checkOptionNames, toList, wholeNumber } from '../middleware/options.js'
import { wrap } from '../middleware/wrap.js'
import { type ErrorListener, printError } from '../serving/exchange.js'
import { LOCAL_HOSTS, PinLock, randomToken } from './access.js'
import { catching } from './catching.js'
import { type ConsoleScope, DebugConsole } from './console.js'
import { summarizeRequest } from './masking.js'
import { type PageContent, renderPage } from './page.js'
import { reportErrors } from './report.js'
import { renderText } from './text.js'

/** The options of `debugged`. */
export interface DebuggedOptions {
  /** Turns the console on. It is off by default. */
  evalex?: boolean
  /** The console's PIN: by default `AMPOULE_DEBUG_PIN`, or else a random one. */
  pin?: string | undefined
  /** Whether the PIN is printed: `true` by default. */
  pinLogging?: boolean
  /** The hosts that the console answers on: by default `localhost`, its subdomains, `127.0.0.1` and `[::1]`. */
  trustedHosts?: readonly string[] | undefined
  /** How many of the latest errors keep their console: 50 by default. */
  maxErrors?: number
  /** Folders whose frames are folded, beside `node_modules` and the toolkit's own. */
  libraryFolders?: readonly (string | URL)[]
  /** Logs an error. By default it is written to stderr. */
  onError?: ErrorListener
  /** Whether a thrown HTTP exception gets a traceback. By default it is left for the server to send. */
  trap?(error: HTTPException, environ: Environ): boolean
  /** Gives the console more variables, or a context to run in. */
  consoleScope?(error: unknown, environ: Environ): ConsoleScope | undefined
}

const OPTION_NAMES: readonly (keyof DebuggedOptions)[] = [
  'evalex',
  'pin',
  'pinLogging',
  'trustedHosts',
  'maxErrors',
  'libraryFolders',
  'onError',
  'trap',
  'consoleScope',
]

/** Answers an error with its traceback: a page for browsers, and text for other clients. Only for development. */
export function debugged(application: Application, options: DebuggedOptions = {}): WsgiApp {
  checkOptionNames('debugged', options, OPTION_NAMES)
  return wrap(application, (app) => {
    const debugConsole = createConsole(options)

    const answer = (error: unknown, environ: Environ, startResponse: StartResponse): string => {
      const errors = reportErrors(error, toList(options.libraryFolders))
      const request = summarizeRequest(environ)
      if (!/text\/html/i.test(environ.headers.accept ?? '')) {
        return send(startResponse, 'text/plain', renderText(errors, request))
      }
      const offer = debugConsole?.offer(error, environ, options.consoleScope?.(error, environ))
      return sendPage(startResponse, { errors, request, offer, nonce: randomToken() })
    }

    return (environ, startResponse) => {
      if (debugConsole?.isCommand(environ)) {
        return debugConsole.answer(environ).then((response) => response.wsgiApp(environ, startResponse))
      }
      return catching(() => app(environ, startResponse), {
        notice: (error) => logIfFailure(error, environ, options),
        answer: (error) => answer(error, environ, startResponse),
      })
    }
  })
}

function createConsole(options: DebuggedOptions): DebugConsole | undefined {
  const { evalex = false, pinLogging = true, trustedHosts = LOCAL_HOSTS, maxErrors = 50 } = options
  // The string 'false', from an environment variable, must not open a console.
  if (typeof evalex !== 'boolean') throw new TypeError(`evalex must be a boolean, not ${describe(evalex)}.`)
  if (!evalex) return undefined
  const lock = new PinLock(options.pin ?? (process.env.AMPOULE_DEBUG_PIN || undefined))
  const debugConsole = new DebugConsole(lock, trustedHosts, wholeNumber('maxErrors', maxErrors, 1))
  if (pinLogging) console.log(`Debugger PIN: ${lock.pin}`)
  return debugConsole
}

/** HTTP exceptions are answers, and work that stopped because its client left is no failure. */
function logIfFailure(error: unknown, environ: Environ, options: DebuggedOptions): boolean {
  const { onError = printError, trap } = options
  const { connection } = environ
  if (error instanceof HTTPException && !trap?.(error, environ)) return false
  if (error instanceof Error && connection.signal.aborted && error.name === 'AbortError') return false
  connection.markLogged(error)
  attempt(
    () => onError(error, environ),
    (failure) => printError(new AggregateError([error, failure], 'onError failed'), environ),
  )
  return true
}

function sendPage(startResponse: StartResponse, content: PageContent): string {
  const own = `'nonce-${content.nonce}'`
  const policy = `default-src 'none'; style-src ${own}; script-src ${own}; img-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`
  return send(startResponse, 'text/html', renderPage(content), [['Content-Security-Policy', policy]])
}

function send(startResponse: StartResponse, mimetype: string, body: string, more: HeaderList = []): string {
  startResponse(500, [
    ['Content-Type', `${mimetype}; charset=utf-8`],
    ['Content-Length', String(Buffer.byteLength(body))],
    ['Cache-Control', 'no-store'],
    ['Vary', 'Accept'],
    ['X-Content-Type-Options', 'nosniff'],
    ...more,
  ])
  return body
}
