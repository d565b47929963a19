import { ServerProcess } from '../harness/server-process.js'

/** The ways in which Ampoule is run. All are servers/ampoule.js. */
export const FORMS = {
  ampoule: { form: 'default', heading: 'Default' },
  'ampoule-teardown': { form: 'teardown', heading: 'With a teardown hook' },
  'ampoule-no-bursts': { form: 'no-bursts', heading: 'Bursts off' },
  'ampoule-listener': { form: 'listener', heading: '`toNodeListener`' },
}

/** Each server, and its name in reports. */
export const SERVERS = {
  ampoule: 'Ampoule',
  'ampoule-teardown': 'Ampoule, teardown',
  'ampoule-no-bursts': 'Ampoule, no bursts',
  'ampoule-listener': 'Ampoule, listener',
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
  const form = FORMS[name]?.form
  const file = new URL(`../servers/${form ? 'ampoule' : name}.js`, import.meta.url)
  const args = form ? [workload, folder, form] : [workload, folder]
  return ServerProcess.start(file, args, { ...options, env: { TMPDIR: folder } })
}
