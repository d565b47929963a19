import type { Runtime, Session } from 'node:inspector'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { format, inspect, types } from 'node:util'
import { connectInspector, lacksInspector } from '../inspector.js'
import { lazy } from '../lazy.js'
import { randomToken } from './access.js'
import { clip } from './masking.js'

const loadVm = lazy(() => process.getBuiltinModule('node:vm'))

const FEATURE = "The debugger's console"
const MAX_OUTPUT_LENGTH = 100_000

/** What came of some code: what it logged, then its value or what it threw. */
interface Evaluation {
  output: string
  threw: boolean
}

/**
 * Runs code as a browser's console does: with top-level `await`, and declarations that last. Only V8's inspector
 * offers that without rewriting the code. It is used within the process, and opens no port.
 */
export class Evaluator {
  readonly #globals: Record<string, unknown>
  #contextId: number | undefined
  #logged: string[] = []

  constructor(variables: Record<string, unknown>) {
    const log = (...values: unknown[]): void => void this.#logged.push(format(...values))
    const printing = { log, info: log, debug: log, warn: log, error: log }
    this.#globals = Object.assign(sharedGlobals(), {
      console: { ...console, ...printing },
      require: createRequire(join(process.cwd(), 'console')),
      ...variables,
    })
  }

  async evaluate(code: string): Promise<Evaluation> {
    let session: Session | undefined
    try {
      session = connectInspector(FEATURE)
      return this.#finish(inspect(await this.#run(session, code)), false)
    } catch (error) {
      return this.#finish(`Uncaught ${types.isNativeError(error) ? error : inspect(error)}`, true)
    } finally {
      session?.disconnect()
    }
  }

  async #run(session: Session, code: string): Promise<unknown> {
    this.#contextId ??= createContext(session, this.#globals)
    const expression = isObjectLiteral(code) ? `(${code})` : code
    // Node's types don't know replMode.
    const command = {
      expression,
      contextId: this.#contextId,
      replMode: true,
    } as Runtime.EvaluateParameterType
    const { result, exceptionDetails } = await new Promise<Runtime.EvaluateReturnType>((resolve, reject) =>
      session.post('Runtime.evaluate', command, (error, answer) => (error ? reject(error) : resolve(answer))),
    )
    // The inspector gives only a description of the value, so have it put the value itself where we can take it.
    const slot = randomToken()
    const { objectId, value, unserializableValue } = exceptionDetails?.exception ?? result
    session.post('Runtime.callFunctionOn', {
      executionContextId: this.#contextId,
      functionDeclaration: `(value) => { globalThis['${slot}'] = value }`,
      arguments: [{ objectId, value, unserializableValue }],
    })
    const outcome = this.#globals[slot]
    delete this.#globals[slot]
    if (exceptionDetails) throw outcome
    return outcome
  }

  #finish(last: string, threw: boolean): Evaluation {
    return { output: clip([...this.#logged.splice(0), last].join('\n'), MAX_OUTPUT_LENGTH), threw }
  }
}

/** Makes a context of `globals`, and gives the id by which the inspector knows it. */
function createContext(session: Session, globals: object): number {
  const name = `Debugger console ${randomToken()}`
  let id: number | undefined
  session.on('Runtime.executionContextCreated', ({ params: { context } }) => {
    if (context.name === name) id = context.id
  })
  loadVm().createContext(globals, { name })
  // Within one thread, the inspector reports the contexts before this returns.
  session.post('Runtime.enable')
  // Without an id, the code would run among the process's own globals.
  if (id === undefined) throw lacksInspector(FEATURE)
  return id
}

/** The process's globals, so that `fetch` is there and `error instanceof Error` holds. Each is read when it is used. */
function sharedGlobals(): Record<string, unknown> {
  const globals = {}
  for (const name of Object.getOwnPropertyNames(globalThis)) {
    if (name === 'globalThis' || name === 'eval') continue
    Object.defineProperty(globals, name, {
      configurable: true,
      get: () => Reflect.get(globalThis, name),
      set: (value) => Object.defineProperty(globals, name, { value, writable: true }),
    })
  }
  return globals
}

/** `{ a: 1 }` is also a block with a label, which is never what was meant. */
function isObjectLiteral(code: string): boolean {
  if (!code.trimStart().startsWith('{')) return false
  try {
    return Boolean(new (loadVm().Script)(`async () => (${code})`))
  } catch {
    return false
  }
}
