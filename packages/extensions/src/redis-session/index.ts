import { Ampoule, TaggedJSONSerializer } from 'ampoule'
import { checkOptions, type OptionNames } from 'ampoule/toolkit'
import { Connection, type RedisClient } from './connection.js'
import { RedisSessionInterface } from './store.js'

export type { RedisClient }

/** The options of `RedisSession`. */
export interface RedisSessionOptions {
  /** A node-redis or ioredis client. You connect it and close it. */
  client: RedisClient
  /** What each key starts with: `session:` by default. */
  keyPrefix?: string
  /** Seconds to wait for each reply before answering 503: 1 by default. */
  timeout?: number
}

const OPTIONS: OptionNames<RedisSessionOptions> = { client: true, keyPrefix: true, timeout: true }

/** The longest delay that `setTimeout` takes, in seconds. */
const MAX_TIMEOUT = 2_147_483

/** Keeps an app's sessions in Redis, so that they can be large, private, and ended from the server. */
export class RedisSession {
  readonly #options: Partial<RedisSessionOptions> | undefined

  constructor(app: Ampoule, options: RedisSessionOptions)
  constructor(options?: Partial<RedisSessionOptions>)
  constructor(first?: Ampoule | Partial<RedisSessionOptions>, options?: RedisSessionOptions) {
    this.#options = first instanceof Ampoule ? options : first
    if (first instanceof Ampoule) this.initApp(first)
  }

  /** Replaces `app.sessionInterface`. `options` are laid over the constructor's, for this app only. */
  initApp(app: Ampoule, options?: Partial<RedisSessionOptions>): void {
    const merged = { ...this.#options, ...options }
    checkOptions('RedisSession', merged, OPTIONS, { aliases: { prefix: 'keyPrefix', redis: 'client' } })
    const { client, keyPrefix = 'session:', timeout = 1 } = merged
    if (typeof client?.get !== 'function' || typeof client.expire !== 'function') {
      throw new TypeError(
        'RedisSession needs a node-redis or ioredis client: new RedisSession(app, { client }).',
      )
    }
    if (!(timeout > 0 && timeout <= MAX_TIMEOUT)) {
      throw new RangeError(`RedisSession's timeout must be a positive number of seconds, not ${timeout}.`)
    }
    const connection = new Connection(client, timeout, (err) =>
      app.logger.error({ err }, 'Redis is unavailable: requests that use the session get a 503'),
    )
    const store = new RedisSessionInterface(connection, keyPrefix)
    // Tags that were registered with the store that this one replaces stay registered.
    const { serializer } = app.sessionInterface
    if (serializer instanceof TaggedJSONSerializer) store.serializer = serializer
    app.sessionInterface = store
    app.extensions.redisSession = { client, keyPrefix, timeout }
  }
}
