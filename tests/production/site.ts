import { readdirSync } from 'node:fs'
import { expect } from 'vitest'
import { createApp } from '../support/apps.js'
import { fileTree, openFilesIn } from '../support/file-tree.js'
import { listen } from '../support/transports.js'

const openSockets = () => process.getActiveResourcesInfo().filter((kind) => kind === 'TCPSocketWrap').length

/** Serves an app that `build(app, folder)` fills in. `folder` holds `small.txt` and `files`. */
export async function site(build, { config, files, ...options } = {}) {
  const spool = fileTree()
  const folder = fileTree({ 'small.txt': '0123456789', ...files })
  const { app, log } = createApp({ SPOOL_FOLDER: spool, SECRET_KEY: 'k'.repeat(32), ...config })
  const counts = { begun: 0, tornDown: 0 }
  app.get('/health', () => 'well')
  app.teardownRequest(() => void counts.tornDown++)
  build(app, folder)
  const inner = app.wsgiApp
  app.wsgiApp = (environ, startResponse) => {
    counts.begun++
    return inner(environ, startResponse)
  }
  const server = await listen(app, options)
  return {
    ...server,
    log,
    counts,
    spooled: () => readdirSync(spool, { recursive: true }),
    /** The server still answers; so many errors were logged; and no teardown, file or socket is left over. */
    async expectUnharmed(logged = 0) {
      expect(await (await fetch(`${server.url}/health`)).text()).toBe('well')
      await expect
        .poll(() => [
          counts.begun - counts.tornDown,
          readdirSync(spool),
          openFilesIn(spool),
          openFilesIn(folder),
        ])
        .toEqual([0, [], [], []])
      expect([...log.filter((record) => record.err), ...server.errors]).toHaveLength(logged)
      await server.close()
      await expect.poll(openSockets).toBe(0)
    },
  }
}

export const MULTIPART = 'Content-Type: multipart/form-data; boundary=XyZ'
export const FILE_PART = '--XyZ\r\nContent-Disposition: form-data; name="file"; filename="a.bin"\r\n\r\n'

/** The options for `fetch` to upload `content` as the field `file`. */
export function upload(content) {
  const body = new FormData()
  body.set('file', new Blob([content]))
  return { method: 'POST', body }
}
