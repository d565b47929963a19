import { type Command, Option } from 'commander'
import type { Ampoule } from '../app/ampoule.js'
import { Route } from '../app/routes/route.js'
import { type Invocation, locateApp } from './invocation.js'
import { loadApp } from './loading/load-app.js'

const SORT_KEYS = ['endpoint', 'methods', 'domain', 'rule', 'declared'] as const

interface RoutesFlags {
  json?: boolean
  sort: (typeof SORT_KEYS)[number]
  allMethods?: boolean
}

interface Row {
  endpoint: string
  methods: string[]
  rule: string
  host?: string
  subdomain?: string
  websocket?: true
}

/** Adds `ampoule routes`. */
export function addRoutesCommand(program: Command, invocation: Invocation): void {
  program
    .command('routes')
    .description("List the app's routes.")
    .option('--json', 'print JSON, and not a table')
    .addOption(new Option('-s, --sort <key>', 'the order').choices(SORT_KEYS).default('endpoint'))
    .option('--all-methods', 'show the HEAD and OPTIONS that are answered automatically')
    .action(async (flags: RoutesFlags) => {
      const rows = sorted(rowsOf(await loadApp(locateApp(invocation)), flags), flags)
      console.log(flags.json ? JSON.stringify(rows, null, 2) : tableOf(rows))
    })
}

function rowsOf(app: Ampoule, { allMethods }: RoutesFlags): Row[] {
  return [...app.urlMap.iterRules()].map((rule) => {
    const isAutomatic = (method: string): boolean =>
      method === 'OPTIONS'
        ? rule.provideAutomaticOptions
        : method === 'HEAD' && rule.methods?.has('GET') === true
    return {
      endpoint: rule instanceof Route ? rule.name : rule.endpoint,
      methods: [...(rule.methods ?? ['*'])].filter((method) => allMethods || !isAutomatic(method)).sort(),
      rule: rule.rule,
      host: rule.host || undefined,
      subdomain: rule.subdomain || undefined,
      websocket: rule.websocket || undefined,
    }
  })
}

function sorted(rows: Row[], { sort }: RoutesFlags): Row[] {
  if (sort === 'declared') return rows
  const keyOf = (row: Row): string => (sort === 'domain' ? domainOf(row) : String(row[sort]))
  return rows.toSorted((a, b) => Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b)))
}

function domainOf(row: Row): string {
  return row.host ?? row.subdomain ?? ''
}

function tableOf(rows: Row[]): string {
  if (rows.length === 0) return 'The app has no routes.'
  const domains = [rows.some((row) => row.host) ? 'Host' : 'Subdomain', ...rows.map(domainOf)]
  const columns = [
    ['Endpoint', ...rows.map((row) => row.endpoint)],
    ['Methods', ...rows.map((row) => (row.websocket ? 'WebSocket' : row.methods.join(', ')))],
    ...(rows.some(domainOf) ? [domains] : []),
    ['Rule', ...rows.map((row) => row.rule)],
  ].map((cells) => {
    const width = Math.max(...cells.map((cell) => cell.length))
    return cells.toSpliced(1, 0, '-'.repeat(width)).map((cell) => cell.padEnd(width))
  })
  const lineAt = (index: number): string => columns.map((cells) => cells[index]).join('  ')
  return Array.from({ length: rows.length + 2 }, (_, index) => lineAt(index).trimEnd()).join('\n')
}
