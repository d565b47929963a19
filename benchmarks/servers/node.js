// The reference, not a peer: the least that node:http can do to give each answer. It has no router, throws nothing,
// needs no template engine, never looks at the static file again, and saves the upload's form without parsing it.
import { createHmac, timingSafeEqual } from 'node:crypto'
import { createWriteStream, readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { pipeline } from 'node:stream'
import { findProfile, GREETING, PAGE, pageByHand, receipt, thing } from './content.js'
import { announce, HOST, SECRET, STATIC, uploadPath, workload } from './launch.js'

function send(res, status, type, body, headers = []) {
  res.writeHead(status, ['content-type', type, 'content-length', Buffer.byteLength(body), ...headers])
  res.end(body)
}

function sendJson(res, status, value, headers) {
  send(res, status, 'application/json', JSON.stringify(value), headers)
}

const sign = (text) => createHmac('sha256', SECRET).update(text).digest('base64url')

function readSession(cookie) {
  const [data, signature] = cookie.slice('session='.length).split('.')
  if (!timingSafeEqual(Buffer.from(signature), Buffer.from(sign(data)))) throw new Error('Wrong signature')
  return JSON.parse(Buffer.from(data, 'base64url').toString())
}

const stylesheet = workload === 'static' ? readFileSync(join(STATIC, 'site.css')) : undefined

const workloads = {
  text: (_req, res) => send(res, 200, 'text/plain; charset=utf-8', GREETING),
  json: ({ url }, res) => sendJson(res, 200, thing(Number(url.slice(url.lastIndexOf('/') + 1)))),
  async hooks(req, res) {
    const user = req.headers['x-user']
    sendJson(res, 200, await findProfile(user), ['x-served-for', user])
  },
  post(req, res) {
    const chunks = []
    req.on('data', (chunk) => chunks.push(chunk))
    req.on('end', () => sendJson(res, 200, receipt(JSON.parse(Buffer.concat(chunks).toString()))))
  },
  forbidden: (_req, res) => sendJson(res, 403, { error: 'Members only' }),
  missing: (_req, res) => sendJson(res, 404, { error: 'No such page' }),
  template: (_req, res) => send(res, 200, 'text/html; charset=utf-8', pageByHand(PAGE)),
  session(req, res) {
    if (req.url === '/profile') return sendJson(res, 200, readSession(req.headers.cookie))
    const session = req.url === '/login' ? { user: 'ada', visits: -1 } : readSession(req.headers.cookie)
    session.visits += 1
    const data = Buffer.from(JSON.stringify(session)).toString('base64url')
    sendJson(res, 200, session, [
      'set-cookie',
      `session=${data}.${sign(data)}; Path=/; HttpOnly; SameSite=Lax`,
    ])
  },
  static: (_req, res) => send(res, 200, 'text/css; charset=utf-8', stylesheet),
  upload(req, res) {
    pipeline(req, createWriteStream(uploadPath()), (error) =>
      sendJson(res, error ? 500 : 200, { saved: !error }),
    )
  },
}

const server = createServer(workloads[workload]).listen(0, HOST, () => announce(server.address().port))
