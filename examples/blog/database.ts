import { join } from 'node:path'
import { type Ampoule, currentApp } from 'ampoule'
import Database from 'libsql'

declare module 'ampoule' {
  interface Extensions {
    database?: Database.Database
  }
}

type Value = string | number | null

/** Opens the app's SQLite file, and makes the tables that it lacks. */
export function initDatabase(app: Ampoule): void {
  const database = new Database(join(app.instancePath, 'blog.sqlite'), { timeout: 5000 })
  database.exec(app.openResource('schema.sql', 'utf8'))
  app.extensions.database = database
  app.onShutdown(() => database.close())
}

/** Runs `sql` on the current app's database, and gives its rows. Each `?` takes one of `values`. */
export function query<Row>(sql: string, ...values: Value[]): Row[] {
  const { database } = currentApp.extensions
  if (!database) throw new Error('This app has no database. Call initDatabase(app) in its factory.')
  return database.prepare(sql).all(values) as Row[]
}
