// The app under soak, with default settings. It counts what it opens and closes, and reports that at /state.
import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { Ampoule, abort, g, Response, redirect, renderTemplate, sendFile, session, urlFor } from 'ampoule'
import { findProfile, PAGE, receipt, thing } from '../servers/content.js'
import { folder, HOST, SECRET, STATIC, TEMPLATES, uploadPath } from '../servers/launch.js'
import { digest } from './digest.js'

const app = new Ampoule(import.meta.url, { staticFolder: STATIC, templateFolder: TEMPLATES })
app.config.SECRET_KEY = SECRET

const counts = { requests: 0, teardowns: 0, openStreams: 0 }

function failIn(stage, request) {
  if (request.headers.get('x-fail') === stage) throw new Error(`A planned failure in the ${stage}`)
}

app.beforeRequest((request) => {
  // Large enough that a few contexts left behind show in the heap.
  g.ballast = new Array(256).fill(request.path)
  failIn('before-hook', request)
})
app.afterRequest((_response, request) => failIn('after-hook', request))
app.teardownRequest(() => {
  counts.teardowns++
})

const showThing = app.get('/things/<int:id>', ({ id }) => thing(id))
app.get('/old/<int:id>', ({ id }) => redirect(urlFor(showThing, { id })))
app.get('/search', (_params, request) => ({ query: request.args.require('q') }))
app.get('/users/<name>', async ({ name }, request) => {
  const profile = await findProfile(name)
  failIn('view', request)
  return profile
})
app.get('/products', () => renderTemplate('products.html', PAGE))
app.get('/admin', () => abort(403))
app.get('/visit', () => {
  session.set('visits', (session.get('visits') ?? 0) + 1)
  return { visits: session.get('visits') }
})
app.post('/orders', { maxContentLength: 4096 }, async (_params, request) => receipt(await request.json()))
app.post('/form', async (_params, request) => (await request.form()).toObject())

app.get('/stream/<int:chunks>/<int:size>', async function* ({ chunks, size }, request) {
  counts.openStreams++
  try {
    for (let index = 0; index < chunks; index++) {
      yield Buffer.alloc(size, index)
      failIn('stream', request)
    }
  } finally {
    counts.openStreams--
  }
})
app.get('/download/<name>', ({ name }) => sendFile(join(STATIC, name)))

// A form around a 1 GiB file is just over the default limit.
app.post('/upload', { maxContentLength: null }, async (_params, request) => {
  const file = (await request.files()).require('file')
  const path = uploadPath()
  await file.save(path)
  rmSync(path)
  return digest(file.stream())
})
app.put('/upload', { maxContentLength: null }, (_params, request) => digest(request.stream))

async function state() {
  // What finalizers release goes in a later collection.
  for (let pass = 0; pass < 3; pass++) await new Promise((resolve) => setImmediate(resolve, globalThis.gc()))
  const { heapUsed, external } = process.memoryUsage()
  const temporaryFiles = readdirSync(join(folder, 'temporary'), { recursive: true }).length
  return { ...counts, heap: heapUsed + external, temporaryFiles }
}

async function report(environ, startResponse) {
  const response = new Response(JSON.stringify(await state()))
  return response.wsgiApp(environ, startResponse)
}

// Requests are counted outside the app, so that one which never reaches teardown shows.
const { wsgiApp } = app
app.wsgiApp = (environ, startResponse) => {
  if (environ.pathInfo === '/state') return report(environ, startResponse)
  counts.requests++
  return wsgiApp(environ, startResponse)
}

await app.run({ host: HOST, port: 0 })
