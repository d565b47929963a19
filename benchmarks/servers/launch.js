// How a server is started: node servers/NAME.js WORKLOAD FOLDER [FORM].
// It prints its URL, and exits when its input closes.
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** The one workload to set up, the folder that holds static/ and uploads/, and which form of Ampoule to run. */
export const [workload, folder = '.', form = 'default'] = process.argv.slice(2)

export const HOST = '127.0.0.1'
export const SECRET = 'thirty-two bytes, for benchmarks'
export const TEMPLATES = fileURLToPath(new URL('templates', import.meta.url))
export const STATIC = join(folder, 'static')
export const UPLOADS = join(folder, 'uploads')

/** A new path to save an upload at. */
export function uploadPath() {
  return join(UPLOADS, crypto.randomUUID())
}

/** Tells the harness where the server listens. */
export function announce(port) {
  console.log(`http://${HOST}:${port}`)
}

process.stdin.on('end', () => process.exit()).resume()
