import { ServerProcess } from '../harness/server-process.js'

/** Each file in servers/, and its name in reports. */
export const SERVERS = {
  ampoule: 'Ampoule',
  fastify: 'Fastify',
  hono: 'Hono',
  h3: 'h3',
  express: 'Express',
  node: 'node:http',
}

/** Whom Ampoule is compared with. Bare node:http is only a reference. */
export const PEERS = ['fastify', 'hono', 'h3', 'express']

/** Starts a server that is set up for one workload. Its temporary files go in `folder` too. */
export function startServer(name, workload, folder, options) {
  const file = new URL(`../servers/${name}.js`, import.meta.url)
  return ServerProcess.start(file, [workload, folder], { ...options, env: { TMPDIR: folder } })
}
