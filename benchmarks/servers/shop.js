// The data of the workload that is shaped like a real app: a SQLite file, and a pool of connections to it.
import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { CUSTOMERS, wishListOf } from './content.js'
import { folder } from './launch.js'

const FILE = join(folder, `shop-${process.pid}.sqlite`)

function createDatabase() {
  const database = new DatabaseSync(FILE)
  database.exec(`
    PRAGMA journal_mode = WAL;
    CREATE TABLE wish (customer INTEGER, id INTEGER, name TEXT, inStock INTEGER, PRIMARY KEY (customer, id));
    BEGIN`)
  const insert = database.prepare('INSERT INTO wish VALUES (?, ?, ?, ?)')
  for (let customer = 1; customer <= CUSTOMERS; customer++)
    for (const { id, name, inStock } of wishListOf(customer).products)
      insert.run(customer, id, name, Number(inStock))
  database.exec('COMMIT')
  database.close()
}

class Connection {
  #database = new DatabaseSync(FILE)
  #wishes = this.#database.prepare('SELECT id, name, inStock FROM wish WHERE customer = ? ORDER BY id')

  /** The values of a customer's page. */
  wishList(customer) {
    return { title: `Wish list ${customer}`, products: this.#wishes.all(customer) }
  }
}

const idle = []
let released = 0

/** Lends connections, which a teardown hook must give back. */
export const pool = {
  acquire: () => idle.pop() ?? new Connection(),
  release(connection) {
    if (!connection) return
    idle.push(connection)
    released++
  },
  /** Lets the harness see that the teardown hook runs. */
  status: () => ({ released }),
}

createDatabase()
