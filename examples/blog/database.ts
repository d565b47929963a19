import { join } from 'node:path'
import { type Ampoule, currentApp } from 'ampoule'
import Database from 'libsql'

declare module 'ampoule' {
  interface Extensions {
    database?: Database.Database
  }
}

/** Add to the end, and never change one that has run. SQLite's `user_version` counts those that have. */
const MIGRATIONS = ['1-users-and-posts.sql', '2-password-reset.sql']

type Value = string | number | null

/** Opens the app's SQLite file, and brings its tables up to date. */
export function initDatabase(app: Ampoule): void {
  const database = new Database(join(app.instancePath, 'blog.sqlite'), { timeout: 5000 })
  database.exec('PRAGMA foreign_keys = ON')
  // With the write lock taken first, only one of several workers migrates.
  database.transaction(() => migrate(app, database)).immediate()
  app.extensions.database = database
  app.onShutdown(() => database.close())
}

function migrate(app: Ampoule, database: Database.Database): void {
  const { user_version: done } = database.prepare('PRAGMA user_version').get() as { user_version: number }
  if (done > MIGRATIONS.length) throw new Error('A later version of the blog has changed this database.')
  for (const name of MIGRATIONS.slice(done)) database.exec(app.openResource(`migrations/${name}`, 'utf8'))
  database.exec(`PRAGMA user_version = ${MIGRATIONS.length}`)
}

/** Runs `sql` on the current app's database, and gives its rows. Each `?` takes one of `values`. */
export function query<Row>(sql: string, ...values: Value[]): Row[] {
  const { database } = currentApp.extensions
  if (!database) throw new Error('This app has no database. Call initDatabase(app) in its factory.')
  return database.prepare(sql).all(values) as Row[]
}
