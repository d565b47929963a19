import { ApiError, ApiException, apiExceptionHandler } from 'ampoule/api-errors'
import { expect, test } from 'vitest'
import { createApp } from '../../support/apps.js'
import { warningsOf } from '../../support/warnings.js'

class Gone extends ApiException {
  statusCode = 410
  code = 'gone'
  message = 'It is gone.'
  info = { since: 2020 }
}

const codesOf = ({ errors }) => errors.map(({ code }) => code)

test("a subclass's instance fields make its entry", async () => {
  const { app } = createApp()
  app.errorHandler(ApiException, apiExceptionHandler)
  app.get('/', () => {
    throw new Gone()
  })
  const { status, json } = await app.testClient().get('/')
  expect([status, json]).toEqual([
    410,
    { errors: [{ code: 'gone', message: 'It is gone.', info: { since: 2020 } }] },
  ])
})

test('an option beats an instance field, which beats a static one', () => {
  class Base extends ApiException {
    static code = 'base'
    static message = 'From the class.'
  }
  class Child extends Base {
    code = 'child'
    info = 'field'
  }
  expect(new Child({ info: 'option' }).serialize().errors).toEqual([
    { code: 'child', message: 'From the class.', info: 'option' },
  ])
})

test('its own entry comes once, before added ones, and not beside a ready error', () => {
  class Early extends ApiException {
    constructor() {
      super()
      this.addError({ code: 'added' })
    }
  }
  class Late extends Early {
    code = 'late'
  }
  const late = new Late()
  expect([codesOf(late), codesOf(late)]).toEqual([
    ['late', 'added'],
    ['late', 'added'],
  ])
  expect(codesOf(new Gone({ error: new ApiError({ code: 'ready' }) }))).toEqual(['ready'])
  expect(new ApiException().errors).toEqual([])
})

test('a change to an entry, or to the list, stays', () => {
  const gone = new Gone()
  gone.errors[0].code = 'edited'
  expect(codesOf(gone)).toEqual(['edited'])
  gone.errors = []
  expect(gone.serialize()).toEqual({ errors: [] })
})

test('an unknown option is named', async () => {
  const warnings = await warningsOf(() => new ApiException({ status: 404 }).addError({ mesage: 'a' }))
  expect(warnings).toEqual([expect.stringContaining("'statusCode'?"), expect.stringContaining("'message'?")])
})
