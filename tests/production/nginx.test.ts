import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Agent, fetch } from 'undici'
import { expect, onTestFinished, test, vi } from 'vitest'
import { describeWithNginx, startNginx } from '../support/nginx.js'
import { describeWithRedis, startRedis } from '../support/redis.js'
import { makeCertificate } from '../toolkit/serving/certificate.js'
import { launch, lightLoad } from './processes.js'

vi.setConfig({ testTimeout: 120_000 })

/** The file on the deployment page, with other addresses and paths. */
function documentedSite(replacements) {
  const page = readFileSync(new URL('../../docs/deployment.md', import.meta.url), 'utf8')
  let site = /```nginx\n(.*?)```/s.exec(page)[1]
  for (const [from, to] of Object.entries(replacements)) {
    expect(site).toContain(from)
    site = site.replaceAll(from, to)
  }
  expect(site.match(/^\s*(listen|server) (?!\{|127\.0\.0\.1:\d{5}\b).*/gm)).toBe(null)
  return site
}

async function deploy() {
  const redis = await startRedis()
  onTestFinished(() => redis.close())
  const startServer = async (name, port = '0') => {
    const server = launch('shop.js', { NAME: name, PORT: port, REDIS_URL: redis.url })
    return Object.assign(server, { name, port: new URL(await server.url()).port })
  }
  const servers = await Promise.all([startServer('a'), startServer('b')])
  const { key, cert } = makeCertificate()
  const nginx = await startNginx(({ port, folder }) => {
    writeFileSync(join(folder, 'key.pem'), key)
    writeFileSync(join(folder, 'cert.pem'), cert)
    return documentedSite({
      ':8001 ': `:${servers[0].port} `,
      ':8002 ': `:${servers[1].port} `,
      'listen 443': `listen 127.0.0.1:${port}`,
      '/etc/ssl/example.org': folder,
    })
  })
  onTestFinished(() => nginx.close())
  const dispatcher = new Agent({ connect: { ca: cert } })
  onTestFinished(() => dispatcher.destroy())
  const origin = `https://127.0.0.1:${nginx.port}`
  const send = (path, init) => fetch(origin + path, { dispatcher, redirect: 'manual', ...init })
  const login = await send('/shop/login', { method: 'POST', body: new URLSearchParams({ user: 'ada' }) })
  const cookie = login.headers.get('set-cookie').split(';')[0]
  return { servers, startServer, origin, send, login, cookie }
}

describeWithNginx('behind nginx', () => {
  describeWithRedis('two servers with sessions in Redis', () => {
    test('share a log-in, and know their public URLs', async () => {
      const { send, origin, login, cookie } = await deploy()
      const json = async (path, headers) => (await send(path, { headers })).json()
      expect([login.status, login.headers.get('location')]).toEqual([303, '/shop/me'])
      expect(login.headers.get('set-cookie').split('; ')).toEqual(
        expect.arrayContaining(['Path=/shop', 'Secure']),
      )
      const answers = [await json('/shop/me', { cookie }), await json('/shop/me', { cookie })]
      expect(answers.map(({ server, user }) => `${server} ${user}`).sort()).toEqual(['a ada', 'b ada'])
      expect((await json('/shop/me')).user).toBe(null)

      const url = `${origin}/shop/items/a%2Fb%20c/`
      const forged = {
        'X-Forwarded-For': '192.0.2.1',
        'X-Forwarded-Prefix': '/x',
        'X-Forwarded-Host': 'other.test',
      }
      expect(await json('/shop/items/a%2Fb%20c/?p=3', forged)).toEqual({
        name: 'a/b c',
        url: `${url}?p=3`,
        built: url,
        client: '127.0.0.1',
      })
      const redirect = await send('/shop/items/a%20b?p=3')
      expect([redirect.status, redirect.headers.get('location')]).toEqual([308, '/shop/items/a%20b/?p=3'])
    })

    test('are restarted in turn, and no request fails', async () => {
      const { servers, startServer, send, cookie } = await deploy()
      const load = lightLoad(async (n) => {
        const body = n % 2 ? `order ${n}` : undefined
        const response = await send('/shop/me', { method: body ? 'POST' : 'GET', body, headers: { cookie } })
        expect(response.status).toBe(200)
        const answer = await response.json()
        expect(answer).toMatchObject({ user: 'ada', body: body ?? '' })
        return answer.server
      })
      await expect.poll(() => load.answers.length).toBeGreaterThan(20)
      for (const { name, port, kill, ended } of servers) {
        kill('SIGTERM')
        expect(await ended).toBe(0)
        await startServer(`new ${name}`, port)
        await expect.poll(() => load.answers).toContain(`new ${name}`)
      }
      await load.stop()
      expect(load.failures).toEqual([])
    })
  })
})
