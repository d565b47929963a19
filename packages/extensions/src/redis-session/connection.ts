import { ServiceUnavailable } from 'ampoule/toolkit'

/** A client of node-redis (`redis`) or of `ioredis`. */
export interface RedisClient {
  get(key: string): Promise<unknown>
  set(key: string, value: string, ...options: never[]): Promise<unknown>
  del(key: string): Promise<unknown>
  expire(key: string, seconds: number): Promise<unknown>
}

/** The members in which the two libraries differ. */
interface LibraryMembers {
  set(key: string, value: string, ...options: unknown[]): Promise<unknown>
  on?(event: 'error', listener: (error: unknown) => void): unknown
  listenerCount?(event: 'error'): number
  /** node-redis only. */
  setEx?: unknown
  isReady?: boolean
  /** ioredis only. */
  status?: string
}

/** `connect` stands for the client's own attempts to connect. */
type Command = 'connect' | 'get' | 'set' | 'expire' | 'del'

const IOREDIS_OFFLINE = new Set(['reconnecting', 'close', 'end'])

class NotConnected extends Error {}

/** The commands that sessions need, for either library. Each answers in time or throws `ServiceUnavailable`. */
export class Connection {
  readonly #client: Omit<RedisClient, 'set'> & LibraryMembers
  readonly #timeout: number
  readonly #reportOutage: (error: unknown) => void
  /**
   * The commands that have failed since they last worked. An outage lasts while there are any, because a Redis that is
   * full or read-only goes on answering some commands while it refuses others.
   */
  readonly #failing = new Set<Command>()

  /** `reportOutage` is called for the first failure of each outage. */
  constructor(client: RedisClient, timeout: number, reportOutage: (error: unknown) => void) {
    this.#client = client as Omit<RedisClient, 'set'> & LibraryMembers
    this.#timeout = timeout
    this.#reportOutage = reportOutage
    // Without a listener, node-redis ends the process when its connection drops.
    if (this.#client.listenerCount?.('error') === 0)
      this.#client.on?.('error', (error) => this.#fail('connect', error))
  }

  async read(key: string): Promise<string | undefined> {
    const value = await this.#run('get', () => this.#client.get(key))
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
    return Number(await this.#run('expire', () => this.#client.expire(key, seconds))) === 1
  }

  async delete(key: string): Promise<void> {
    await this.#run('del', () => this.#client.del(key))
  }

  #set(key: string, value: string, seconds: number, mustExist: boolean): Promise<unknown> {
    const options = this.#client.setEx
      ? [mustExist ? { EX: seconds, XX: true } : { EX: seconds }]
      : ['EX', seconds, ...(mustExist ? ['XX'] : [])]
    return this.#run('set', () => this.#client.set(key, value, ...options))
  }

  async #run(command: Command, send: () => Promise<unknown>): Promise<unknown> {
    let timer: NodeJS.Timeout | undefined
    try {
      // Both libraries would queue the command, and run it long after the request was refused.
      if (this.#client.isReady === false || IOREDIS_OFFLINE.has(this.#client.status ?? '')) {
        throw new NotConnected('The Redis client is not connected.')
      }
      const reply = await new Promise((resolve, reject) => {
        const giveUp = (): void => reject(new Error(`Redis did not answer within ${this.#timeout} s.`))
        // After a busy spell timers run before sockets are read, so the reply gets one more turn.
        timer = setTimeout(() => setImmediate(giveUp), this.#timeout * 1000)
        send().then(resolve, reject)
      })
      this.#succeed(command)
      return reply
    } catch (cause) {
      this.#fail(cause instanceof NotConnected ? 'connect' : command, cause)
      throw new ServiceUnavailable('Sessions are unavailable just now. Try again shortly.', { cause })
    } finally {
      clearTimeout(timer)
    }
  }

  #succeed(command: Command): void {
    // Whatever refuses any command refuses `set`, so one that works ends the outage. So does a new connection.
    if (command === 'set' || this.#failing.has('connect')) this.#failing.clear()
    else this.#failing.delete(command)
  }

  #fail(command: Command, error: unknown): void {
    const isNewOutage = this.#failing.size === 0
    this.#failing.add(command)
    if (isNewOutage) this.#reportOutage(error)
  }
}
