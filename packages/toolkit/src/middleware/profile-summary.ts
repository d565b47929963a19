import type { Profiler } from 'node:inspector'
import { describe } from '../gateway/chunks.js'
import { toList } from './options.js'

/** A function's own time, its time with what it calls, or its name. */
type ProfileSortKey = 'time' | 'cumulative' | 'name'

/** Which functions a profile's summary lists. */
export interface SummaryOptions {
  /** The order of the rows: `time` by default. Later keys settle ties. */
  sortBy?: ProfileSortKey | readonly ProfileSortKey[]
  /** Applied in turn: a count of rows, a fraction of them, or a pattern for a row's name and file. `[30]` by default. */
  restrictions?: readonly (number | string | RegExp)[]
}

/** One function. Times are in microseconds. */
interface Row {
  name: string
  time: number
  cumulative: number
}

const ORDERS: Record<ProfileSortKey, (a: Row, b: Row) => number> = {
  time: (a, b) => b.time - a.time,
  cumulative: (a, b) => b.cumulative - a.cumulative,
  name: (a, b) => a.name.localeCompare(b.name),
}
const NOT_FUNCTIONS = new Set(['(root)', '(idle)', '(program)'])

/** Makes the function that writes a profile as a table of the functions that took the time. */
export function summariser({
  sortBy = 'time',
  restrictions = [30],
}: SummaryOptions): (profile: Profiler.Profile) => string {
  const orders = toList(sortBy).map((key) => {
    if (Object.hasOwn(ORDERS, key)) return ORDERS[key]
    throw new TypeError(`sortBy takes ${Object.keys(ORDERS).join(', ')}, not ${describe(key)}.`)
  })
  const filters = toList(restrictions).map(filterOf)
  const column = (microseconds: number): string => (microseconds / 1000).toFixed(1).padStart(10)
  return (profile) => {
    const sorted = rowsOf(profile).sort((a, b) => orders.reduce((order, next) => order || next(a, b), 0))
    const rows = filters.reduce((kept, filter) => filter(kept), sorted)
    const lines = rows.map((row) => `${column(row.time)}${column(row.cumulative)}  ${row.name}\n`)
    return `    own ms  total ms  function\n${lines.join('')}`
  }
}

function filterOf(restriction: number | string | RegExp): (rows: Row[]) => Row[] {
  if (typeof restriction !== 'number') {
    const pattern = new RegExp(restriction)
    return (rows) => rows.filter((row) => row.name.search(pattern) !== -1)
  }
  if (!(restriction >= 0)) throw new TypeError(`A restriction must not be ${describe(restriction)}.`)
  return (rows) => rows.slice(0, restriction < 1 ? Math.round(rows.length * restriction) : restriction)
}

function rowsOf({ nodes, samples = [], timeDeltas = [] }: Profiler.Profile): Row[] {
  const names = new Map(nodes.map((node) => [node.id, nameOf(node)]))
  const parents = new Map(nodes.flatMap((node) => (node.children ?? []).map((child) => [child, node.id])))
  const times = new Map<number, number>()
  // A sample lasts until the next. The wait before the first is the profiler's own start.
  for (const [index, id] of samples.entries())
    times.set(id, (times.get(id) ?? 0) + (timeDeltas[index + 1] ?? 0))

  const rows = new Map<string, Row>()
  for (const [id, time] of times) {
    // A set, so that a recursive function counts once.
    const stack = new Set<string>()
    for (let at: number | undefined = id; at !== undefined; at = parents.get(at))
      stack.add(names.get(at) ?? '')
    for (const name of stack) {
      const row = rows.get(name) ?? { name, time: 0, cumulative: 0 }
      row.cumulative += time
      if (name === names.get(id)) row.time += time
      rows.set(name, row)
    }
  }
  return [...rows.values()].filter((row) => !NOT_FUNCTIONS.has(row.name))
}

function nameOf({ callFrame: { functionName, url, lineNumber } }: Profiler.ProfileNode): string {
  const name = functionName || '(anonymous)'
  return url ? `${name} (${url.replace(/^file:\/\//, '')}:${lineNumber + 1})` : name
}
