import { type Ampoule, Blueprint, eventStream, makeResponse, RequestValidationError, urlFor } from 'ampoule'
import { ApiException, apiExceptionHandler, JsonExceptionHandler } from 'ampoule/api-errors'
import { OpenApi } from 'ampoule/openapi'
import * as v from 'valibot'
import { z } from 'zod'

declare const app: Ampoule
const body = z.object({ name: z.string(), size: z.number().default(1) })
const query = v.object({ page: v.pipe(v.string(), v.transform(Number)) })

app.post('/<int:id>', { schema: { body, query } }, ({ id }, request) => {
  id satisfies number
  request.valid.body satisfies { name: string; size: number }
  request.valid.query.page satisfies number
  // @ts-expect-error the schema has no such field
  request.valid.body.title
  // @ts-expect-error a field has the type of the schema's output
  request.valid.query.page satisfies string
  return request.valid.body
})
app.route('/', { methods: ['PUT'], schema: { body } }, (_, request) => {
  // @ts-expect-error there is no schema for the query
  return request.valid.query
})
// @ts-expect-error there is no schema at all
app.post('/', (_, request) => request.valid.body)
// @ts-expect-error a schema must say what it is for
app.post('/', { schema: body }, () => '')
// @ts-expect-error fields are not a schema
app.post('/', { schema: { body: { name: z.string() } } }, () => '')
app.errorHandler(RequestValidationError, ({ issues }) =>
  makeResponse({ paths: issues.map(({ path }) => path) }, 400),
)

const rooms = new Blueprint('rooms', { urlPrefix: '/<team>' })
const room = rooms.websocket(
  '/<int:id>',
  { origins: '*', schema: { query } },
  async (socket, params, request) => {
    params satisfies { team: string; id: number }
    request.valid.query.page satisfies number
    socket.on('message', (data, isBinary) => socket.send(data, { binary: isBinary }))
    socket.on('close', (code, reason) => [code satisfies number, reason satisfies string])
    for await (const message of socket) message satisfies string | Buffer
    // @ts-expect-error no such event
    socket.on('mesage', () => {})
    // @ts-expect-error data must be made into text first
    socket.send({ id: params.id })
  },
)
urlFor(room, { id: 1 })
// @ts-expect-error the rule has no such variable
app.websocket('/<int:id>', (_, { name }) => name)
// @ts-expect-error a handshake has no body
app.websocket('/', { schema: { body } }, () => {})

eventStream(async function* (signal) {
  signal satisfies AbortSignal
  yield 'text'
  yield { event: 'tick', data: { count: 1 } }
})
// @ts-expect-error a value goes under data
eventStream([{ count: 1 }])

class NoSuchUser extends ApiException {
  static override statusCode = 404
  static override code = 'no-user'
  static override message = 'No such user.'
}
const errors = new JsonExceptionHandler(app)
errors.register(ApiException, apiExceptionHandler)
errors.register(NoSuchUser, (error) => makeResponse(error.serialize(), error.statusCode))

app.get('/spec', { summary: 'S', responses: { 200: body, 404: 'None' } }, () => new OpenApi(app).document())
// @ts-expect-error tags are a list
app.get('/', { tags: 'one' }, () => '')
