import { readFileSync } from 'node:fs'
import { setImmediate } from 'node:timers/promises'
import * as framework from 'ampoule'
import {
  Ampoule,
  abort,
  Blueprint,
  HTTPException,
  InternalServerError,
  makeResponse,
  NotFound,
} from 'ampoule'
import { describe, expect, test } from 'vitest'
import { captureLog } from '../support/apps.js'
import { eachTransport } from '../support/transports.js'

class StoreError extends Error {}
class StoreTimeout extends StoreError {}
class NoSuchPost extends NotFound {}
class OutOfSpace extends HTTPException {
  static code = 507
}
const classes = { ...framework, Error, TypeError, StoreError, StoreTimeout, NoSuchPost, OutOfSpace }

const cases = readFileSync(new URL('lifecycle.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line, index) => ({ index, ...JSON.parse(line) }))

function describeError(error) {
  if (error === undefined) return ':none'
  const original = error instanceof InternalServerError ? error.originalException : undefined
  return `:${error.constructor.name}${original ? `(${original.constructor.name})` : ''}`
}

function declare(scope, spec, callback) {
  for (const hook of spec.before) scope.beforeRequest(callback(hook))
  for (const hook of spec.after) scope.afterRequest(callback(hook, (response) => `:${response.status}`))
  for (const hook of spec.teardown) scope.teardownRequest(callback(hook, describeError))
  for (const hook of spec.handlers)
    scope.errorHandler(classes[hook.for] ?? hook.for, callback(hook, describeError))
  for (const route of spec.routes) scope.route(route.rule, { methods: route.methods }, callback(route))
  for (const child of spec.blueprints) {
    const blueprint = new Blueprint(child.name, { urlPrefix: child.urlPrefix })
    declare(blueprint, child, callback)
    scope.registerBlueprint(blueprint)
  }
}

eachTransport((connect) => {
  describe.each(['synchronous', 'async'])('with %s callbacks', (mode) => {
    test.each(cases)(
      'app $index runs its callbacks in the order that Flask does',
      async ({ app: spec, requests }) => {
        const trace = []
        const callback = (hook, suffix = () => '') => {
          const act = (argument) => {
            trace.push(hook.id + suffix(argument))
            if (hook.abort) abort(hook.abort)
            if (hook.throw) throw new classes[hook.throw]()
            return hook.respond ? makeResponse(hook.id, hook.respond) : undefined
          }
          return mode === 'async' ? (argument) => setImmediate(argument).then(act) : act
        }
        const app = new Ampoule(import.meta.url)
        captureLog(app)
        declare(app, spec, callback)
        let ended = { resolve() {} }
        app.signals.appcontextPopped.connect(() => ended.resolve())
        const client = await connect(app)

        for (const { method, path, expect: expected } of requests) {
          trace.length = 0
          const tornDown = new Promise((resolve) => {
            ended = { resolve }
          })
          const { status } = await client.open(path, { method })
          await tornDown
          expect({ status, trace }, `${method} ${path}`).toEqual(expected)
        }
      },
    )
  })
})
