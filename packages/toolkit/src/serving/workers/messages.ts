import type { Cluster } from 'node:cluster'
import { lazy } from '../../lazy.js'

/** node:cluster, which a server without workers never loads. */
export const loadCluster = lazy(() => process.getBuiltinModule('node:cluster') as unknown as Cluster)

/** The environment variable in which a primary gives its workers the server's URL. */
export const URL_VARIABLE = 'AMPOULE_PRIMARY_URL'

/** The environment variable that says how many milliseconds apart a worker sends `alive`. With 0, it never does. */
export const HEARTBEAT_VARIABLE = 'AMPOULE_HEARTBEAT_MS'

/** What a primary tells a worker. `connection` comes with a socket; `check` asks whether that socket got lost. */
export type Order = { ampoule: 'connection' | 'stop' } | { ampoule: 'check'; serial: number }

/** What a worker tells its primary. After taking a connection that makes it `full`, it sends `room` when one closes. */
export type Report =
  | { ampoule: 'ready' | 'room' | 'leaving' }
  | { ampoule: 'taken'; full: boolean }
  | { ampoule: 'alive'; isDebugged: boolean }
  | { ampoule: 'checked'; serial: number }
  | { ampoule: 'failed'; reason: string }
