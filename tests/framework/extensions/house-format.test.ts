import { expect, test } from 'vitest'
import { captureLog } from '../../support/apps.js'
import { importRecipe } from '../../support/recipes.js'
import { eachTransport } from '../../support/transports.js'

const { app } = await importRecipe('apis.md', '### A house format')
const log = captureLog(app)
app.get('/bug', () => JSON.parse('secret'))

eachTransport((connect) => {
  test.each([
    ['POST', '/books', 201, 0, 'Created.'],
    ['DELETE', '/books/1', 202, 1, 'Deleted.'],
    ['GET', '/books/2?x=1', 404, 1001, 'There is no book 2.'],
    ['GET', '/missing', 404, 1007, expect.any(String)],
    ['PUT', '/books', 405, 1007, expect.any(String)],
    ['GET', '/bug', 500, 999, 'Something went wrong.'],
  ])('%s %s is answered in the house format', async (method, url, status, errorCode, msg) => {
    log.length = 0
    const response = await (await connect(app)).open(url, { method })
    expect([response.status, response.mimetype]).toEqual([status, 'application/json'])
    expect(response.json).toEqual({ msg, error_code: errorCode, request: `${method} ${url.split('?')[0]}` })
    expect(response.headers.has('Allow')).toBe(status === 405)
    expect(log).toHaveLength(status === 500 ? 1 : 0)
  })
})
