import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const SECONDS_PER_TICK = 0.01
const OUTPUT_KEPT = 4000

/** A server in a process of its own, which prints its URL and exits when its input closes. Figures come from /proc. */
export class ServerProcess {
  url = ''
  /** The end of what it has printed since its URL. */
  output = ''
  #child
  #closed

  /** Starts the script at the URL `file`, on one `core` if that is given, and waits until it listens. */
  static async start(file, args, { node = process.execPath, flags = [], core, env } = {}) {
    const pinning = core === undefined ? [] : ['taskset', '-c', String(core)]
    const [command, ...rest] = [...pinning, node, ...flags, fileURLToPath(file), ...args]
    const server = new ServerProcess(
      spawn(command, rest, { env: { ...process.env, NODE_ENV: 'production', ...env } }),
    )
    await server.#listening()
    return server
  }

  constructor(child) {
    this.#child = child
    this.#closed = once(child, 'close')
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text) => {
        this.output = (this.output + text).slice(-OUTPUT_KEPT)
      })
  }

  #listening() {
    return new Promise((resolve, reject) => {
      const look = () => {
        const found = /(http:\/\/127\.0\.0\.1:\d+)\/?\n/.exec(this.output)
        if (!found) return
        this.#child.stdout.off('data', look)
        this.url = found[1]
        this.output = ''
        resolve()
      }
      this.#child.stdout.on('data', look)
      this.#closed.then(
        () => reject(new Error(`The server ended before it listened:\n${this.output}`)),
        reject,
      )
    })
  }

  /** Processor time so far, of all its threads, in the kernel too. */
  get cpuSeconds() {
    const stat = readFileSync(`/proc/${this.#child.pid}/stat`, 'utf8')
    const [user, system] = stat.split(') ').at(-1).split(' ').slice(11, 13)
    return (Number(user) + Number(system)) * SECONDS_PER_TICK
  }

  /** Resident memory in bytes: now, and the most that it has been. */
  get memory() {
    const status = readFileSync(`/proc/${this.#child.pid}/status`, 'utf8')
    const bytes = (key) => Number(new RegExp(`${key}:\\s+(\\d+)`).exec(status)[1]) * 1024
    return { now: bytes('VmRSS'), peak: bytes('VmHWM') }
  }

  /** How many files and sockets it has open. */
  get descriptors() {
    return readdirSync(`/proc/${this.#child.pid}/fd`).length
  }

  /** Takes it off the processor, with all its threads, until `resume`. */
  pause() {
    this.#child.kill('SIGSTOP')
  }

  resume() {
    this.#child.kill('SIGCONT')
  }

  async stop() {
    this.#child.stdin.destroy()
    const deadline = setTimeout(() => this.#child.kill('SIGKILL'), 10_000)
    await this.#closed
    clearTimeout(deadline)
  }
}
