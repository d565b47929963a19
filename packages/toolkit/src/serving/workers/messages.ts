import type { Cluster } from 'node:cluster'
import { lazy } from '../../lazy.js'

/** node:cluster, which a server without workers never loads. */
export const loadCluster = lazy(() => process.getBuiltinModule('node:cluster') as unknown as Cluster)

/** The environment variable in which a primary gives its workers the server's URL. */
export const URL_VARIABLE = 'AMPOULE_PRIMARY_URL'

/** What a primary tells a worker. `connection` comes with a socket; `check` asks whether that socket got lost. */
export type Order = { ampoule: 'connection' | 'stop' } | { ampoule: 'check'; serial: number }

/** What a worker tells its primary. */
export type Report =
  | { ampoule: 'ready' | 'taken' | 'leaving' }
  | { ampoule: 'checked'; serial: number }
  | { ampoule: 'failed'; reason: string }
