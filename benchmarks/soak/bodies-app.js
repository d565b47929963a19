// The app for the worst bodies, with default limits. It notes the most processor time that one turn of its loop took.
import { Ampoule } from 'ampoule'
import { readForm } from 'ampoule/forms'
import { type } from 'arktype'
import * as v from 'valibot'
import { z } from 'zod'
import { HOST } from '../servers/launch.js'

const app = new Ampoule(import.meta.url)

const zodRecord = z.object({
  id: z.number(),
  name: z.string(),
  email: z.email(),
  active: z.boolean(),
  tags: z.array(z.string()),
})
const valibotRecord = v.object({
  id: v.number(),
  name: v.string(),
  email: v.pipe(v.string(), v.email()),
  active: v.boolean(),
  tags: v.array(v.string()),
})
const SCHEMAS = {
  zod: z.array(zodRecord),
  'zod-union': z.union([zodRecord, z.array(zodRecord)]),
  'zod-record': z.record(z.string(), z.union([zodRecord, z.array(zodRecord)])),
  valibot: v.array(valibotRecord),
  arktype: type({
    id: 'number',
    name: 'string',
    email: 'string.email',
    active: 'boolean',
    tags: 'string[]',
  }).array(),
  'zod-form': z.record(z.string(), z.array(z.email())),
}
for (const [name, body] of Object.entries(SCHEMAS)) app.post(`/${name}`, { schema: { body } }, () => 'valid')

app.post('/json', async (_params, request) => typeof (await request.json()))
app.post('/bigints', async (_params, request) => typeof (await request.json({ bigints: true })))
app.post('/form', async (_params, request) => String((await request.form()).size))
app.post('/read-form', async () => String((await readForm(SCHEMAS['zod-form'])).ok))

const cpuMilliseconds = () => Object.values(process.cpuUsage()).reduce((sum, part) => sum + part) / 1000
let lastTurn = cpuMilliseconds()
let longestTurn = 0
function noteTurn() {
  longestTurn = Math.max(longestTurn, cpuMilliseconds() - lastTurn)
  lastTurn = cpuMilliseconds()
}
setInterval(noteTurn, 1).unref()

app.get('/longest-turn', () => {
  noteTurn()
  const milliseconds = longestTurn
  globalThis.gc()
  lastTurn = cpuMilliseconds()
  longestTurn = 0
  return { milliseconds }
})

await app.run({ host: HOST, port: 0 })
