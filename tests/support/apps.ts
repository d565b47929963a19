import { Ampoule, createLogger } from 'ampoule'

/** Sends the log of `app` to an array, a parsed record for each line, and returns that array. */
export function captureLog(app) {
  const records = []
  const stream = { write: (line) => records.push(JSON.parse(line)) }
  app.logger = createLogger(app, { stderr: false, destinations: [{ stream }] })
  return records
}

/** A new app whose log is kept in `log`, and not printed. */
export function createApp(config = {}, options = {}) {
  const app = new Ampoule(import.meta.url, options)
  app.config.update(config)
  return { app, log: captureLog(app) }
}
