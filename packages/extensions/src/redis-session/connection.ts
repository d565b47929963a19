import { ServiceUnavailable } from 'ampoule/toolkit'

/** A client of node-redis (`redis`) or of `ioredis`. */
export interface RedisClient {
  get(key: string): Promise<unknown>
  set(key: string, value: string, ...options: never[]): Promise<unknown>
  del(key: string): Promise<unknown>
  expire(key: string, seconds: number): Promise<unknown>
}

/** Where the two libraries differ. */
interface Dialects {
  set(key: string, value: string, ...options: unknown[]): Promise<unknown>
  on?(event: 'error', listener: (error: unknown) => void): unknown
  listenerCount?(event: 'error'): number
  /** node-redis only. */
  setEx?: unknown
  isReady?: boolean
  /** ioredis only. */
  status?: string
}

const IOREDIS_OFFLINE = new Set(['reconnecting', 'close', 'end'])

/** The commands that sessions need, for either library. Each answers in time or throws `ServiceUnavailable`. */
export class Connection {
  readonly #client: Omit<RedisClient, 'set'> & Dialects
  readonly #timeout: number
  readonly #reportOutage: (error: unknown) => void
  #isDown = false

  /** `reportOutage` is called for the first failure after a success. */
  constructor(client: RedisClient, timeout: number, reportOutage: (error: unknown) => void) {
    this.#client = client as Omit<RedisClient, 'set'> & Dialects
    this.#timeout = timeout
    this.#reportOutage = reportOutage
    // Without a listener, node-redis ends the process when its connection drops.
    if (this.#client.listenerCount?.('error') === 0) this.#client.on?.('error', (error) => this.#fail(error))
  }

  async read(key: string): Promise<string | undefined> {
    const value = await this.#run(() => this.#client.get(key))
    return value === null ? undefined : String(value)
  }

  async create(key: string, value: string, seconds: number): Promise<void> {
    await this.#set(key, value, seconds, false)
  }

  /** Writes over a key, and tells whether it was still there. One that has gone stays gone. */
  async replace(key: string, value: string, seconds: number): Promise<boolean> {
    return (await this.#set(key, value, seconds, true)) !== null
  }

  /** Restarts a key's expiry, and tells whether it was still there. */
  async prolong(key: string, seconds: number): Promise<boolean> {
    return Number(await this.#run(() => this.#client.expire(key, seconds))) === 1
  }

  async delete(key: string): Promise<void> {
    await this.#run(() => this.#client.del(key))
  }

  #set(key: string, value: string, seconds: number, mustExist: boolean): Promise<unknown> {
    const options = this.#client.setEx
      ? [mustExist ? { EX: seconds, XX: true } : { EX: seconds }]
      : ['EX', seconds, ...(mustExist ? ['XX'] : [])]
    return this.#run(() => this.#client.set(key, value, ...options))
  }

  async #run(command: () => Promise<unknown>): Promise<unknown> {
    let timer: NodeJS.Timeout | undefined
    try {
      // Both libraries would queue the command, and run it long after the request was refused.
      if (this.#client.isReady === false || IOREDIS_OFFLINE.has(this.#client.status ?? '')) {
        throw new Error('The Redis client is not connected.')
      }
      const reply = await new Promise((resolve, reject) => {
        const giveUp = (): void => reject(new Error(`Redis did not answer within ${this.#timeout} s.`))
        // After a busy spell timers run before sockets are read, so the reply gets one more turn.
        timer = setTimeout(() => setImmediate(giveUp), this.#timeout * 1000)
        command().then(resolve, reject)
      })
      this.#isDown = false
      return reply
    } catch (cause) {
      this.#fail(cause)
      throw new ServiceUnavailable('Sessions are unavailable just now. Try again shortly.', { cause })
    } finally {
      clearTimeout(timer)
    }
  }

  #fail(error: unknown): void {
    if (this.#isDown) return
    this.#isDown = true
    this.#reportOutage(error)
  }
}
