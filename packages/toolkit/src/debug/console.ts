import { HTTPException } from '../exceptions/index.js'
import type { Environ } from '../gateway/protocol.js'
import { Request } from '../wrappers/request.js'
import { Response } from '../wrappers/response/response.js'
import { isCrossOrigin, isLocalClient, type PinLock, randomToken } from './access.js'
import { Evaluator } from './evaluator.js'
import type { ConsoleOffer } from './page.js'

/** What the console's code can use after one error. */
export interface ConsoleScope {
  /** Variables beside `error`, `environ` and `request`, or in their place. */
  variables?: Record<string, unknown>
  /** Runs each evaluation, and gives its result: the place to enter a context. */
  run?<T>(evaluate: () => Promise<T>): Promise<T>
}

interface StoredError {
  scope: ConsoleScope
  evaluator?: Evaluator
}

const COMMAND = /^__debugger__=(unlock|evaluate)$/
const MAX_COMMAND_LENGTH = 1024 ** 2

/** Keeps the latest errors, and answers the commands that their pages send. */
export class DebugConsole {
  readonly #lock: PinLock
  readonly #trustedHosts: readonly string[]
  readonly #maxErrors: number
  readonly #errors = new Map<string, StoredError>()

  constructor(lock: PinLock, trustedHosts: readonly string[], maxErrors: number) {
    this.#lock = lock
    this.#trustedHosts = trustedHosts
    this.#maxErrors = maxErrors
  }

  /** Keeps `error`, if its client may use the console. */
  offer(error: unknown, environ: Environ, own: ConsoleScope | undefined): ConsoleOffer | undefined {
    if (!isLocalClient(environ, this.#trustedHosts)) return undefined
    const id = randomToken()
    const variables = { error, environ, request: new Request(environ), ...own?.variables }
    this.#errors.set(id, { scope: { ...own, variables } })
    for (const oldest of this.#errors.keys()) {
      if (this.#errors.size > this.#maxErrors) this.#errors.delete(oldest)
    }
    return { id, names: Object.keys(variables) }
  }

  /** Whether the request is for the console. It is known by its query, so that any mount point reaches it. */
  isCommand(environ: Environ): boolean {
    return COMMAND.test(environ.queryString)
  }

  async answer(environ: Environ): Promise<Response> {
    if (!isLocalClient(environ, this.#trustedHosts) || isCrossOrigin(environ)) {
      return refuse(403, "The console answers only its own page, on the server's machine and a trusted host.")
    }
    if (environ.method !== 'POST') return refuse(405, 'Commands are sent with POST.', { Allow: 'POST' })
    try {
      // No form can send JSON, and no other origin's script may without asking first.
      const command = await new Request(environ, { maxContentLength: MAX_COMMAND_LENGTH }).json()
      return await this.#runCommand(Object(command), environ.queryString.endsWith('evaluate'))
    } catch (error) {
      if (!(error instanceof HTTPException)) throw error
      return refuse(error.code ?? 400, error.message)
    }
  }

  async #runCommand({ id, pin, code }: Record<string, unknown>, evaluates: boolean): Promise<Response> {
    if (typeof id !== 'string' || typeof pin !== 'string' || (evaluates && typeof code !== 'string')) {
      return refuse(400, 'A command needs the strings id and pin, and to evaluate, code.')
    }
    // Before the PIN, so that only someone who has seen a page can use up the guesses.
    const stored = this.#errors.get(id)
    if (!stored) return refuse(404, 'The server no longer has this error. Reload the page.')
    const verdict = this.#lock.check(pin)
    if (verdict === 'locked')
      return refuse(429, 'Too many wrong PINs. The console is locked until the server restarts.')
    if (verdict === 'wrong') return refuse(403, 'That is not the PIN.')
    if (!evaluates) return reply(200, {})

    stored.evaluator ??= new Evaluator(stored.scope.variables ?? {})
    const evaluate = stored.evaluator.evaluate.bind(stored.evaluator, String(code))
    return reply(200, await (stored.scope.run?.(evaluate) ?? evaluate()))
  }
}

function refuse(status: number, refusal: string, headers?: Record<string, string>): Response {
  return reply(status, { refusal }, headers)
}

function reply(status: number, answer: object, headers?: Record<string, string>): Response {
  return new Response(JSON.stringify(answer), {
    status,
    mimetype: 'application/json',
    headers: { 'Cache-Control': 'no-store', ...headers },
  })
}
