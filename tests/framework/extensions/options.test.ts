import { FlaskCookieSessionInterface } from 'ampoule/flask-cookie'
import { Forms } from 'ampoule/forms'
import { formatDate, formatDecimal } from 'ampoule/i18n'
import { OpenApi } from 'ampoule/openapi'
import { OpenTelemetry } from 'ampoule/opentelemetry'
import { RequestLog } from 'ampoule/request-log'
import { expect, test } from 'vitest'
import { createApp } from '../../support/apps.js'
import { warningsOf } from '../../support/warnings.js'

test.each(Object.entries({ FlaskCookieSessionInterface, Forms, OpenApi, OpenTelemetry, RequestLog }))(
  '%s takes its options before it has an app, and names a wrong one',
  async (name, Extension) => {
    const warnings = await warningsOf(() => new Extension({ colour: 1 }).initApp(createApp().app))
    expect(warnings).toEqual([expect.stringContaining(`${name} has no option 'colour'`)])
  },
)

test("RequestLog lays initApp's options over the constructor's, for that app alone", async () => {
  const requestLog = new RequestLog({ trustIncomingId: true })
  const [trusting, wary] = [createApp().app, createApp().app]
  requestLog.initApp(trusting)
  requestLog.initApp(wary, { trustIncomingId: false })
  const idOf = async (app) =>
    (await app.testClient().get('/', { headers: { 'X-Request-Id': 'mine' } })).headers.get('X-Request-Id')
  expect(await idOf(trusting)).toBe('mine')
  expect(await idOf(wary)).toHaveLength(36)
})

test("OpenApi names a near miss of its route options, and leaves other extensions' alone", async () => {
  const { app } = createApp()
  app.get('/private', { hiden: true, rateLimit: 3, summary: 'Mine', timeout: 1 }, () => '')
  expect(await warningsOf(() => new OpenApi(app).document(app))).toEqual([
    "The route '/private' has no option 'hiden', so it is ignored. Did you mean 'hidden'?",
  ])
})

test('the formatters name an option that Intl does not know', async () => {
  const warnings = await warningsOf(() => {
    expect(formatDecimal(1.25, { maximumFractionDigit: 1, signDisplay: 'always' })).toBe('+1.25')
    expect(formatDate(0, { year: 'numeric', weekDay: 'long' })).toBe('1970')
  })
  expect(warnings).toEqual([
    expect.stringMatching(/'maximumFractionDigit'.*Did you mean 'maximumFractionDigits'/),
    expect.stringMatching(/'weekDay'.*Did you mean 'weekday'/),
  ])
})
