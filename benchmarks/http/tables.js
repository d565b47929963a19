import { FORMS, SERVERS } from './servers.js'

/** Two decimals, rounded down so that a near miss never reads as the target. */
export const showRatio = (value) => (Math.floor(value * 100 + 1e-9) / 100).toFixed(2)

const showSpread = (ratio) =>
  ratio ? `${showRatio(ratio.median)} (${showRatio(ratio.min)}–${showRatio(ratio.max)})` : ''
const showNumber = (value) => value.toLocaleString('en', { maximumFractionDigits: value < 100 ? 1 : 0 })
const showShare = (value) => `${Math.round(value * 100)}%`

/** A Markdown table, padded so that it also reads well in a terminal. */
export function table(rows) {
  const widths = rows[0].map((_, column) => Math.max(3, ...rows.map((row) => row[column].length)))
  const line = (row) =>
    `| ${row.map((cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]))).join(' | ')} |`
  const rule = widths.map((width, column) => '-'.repeat(width - 1) + (column ? ':' : '-'))
  return [rows[0], rule, ...rows.slice(1)].map(line).join('\n')
}

/** Every server's figures for one workload. */
export function workloadTable({ title, servers }) {
  const head = [
    'Requests/s',
    'To best peer',
    'To node:http',
    'p99 ms',
    'CPU µs',
    'Peak MB',
    'Busy',
    'wrk busy',
  ]
  const rows = Object.entries(servers).map(([name, server]) => [
    SERVERS[name],
    showNumber(server.rate),
    ...[server.toBestPeer, server.toBare].map(showSpread),
    ...[server.p99Milliseconds, server.cpuMicroseconds, server.peakMegabytes].map(showNumber),
    ...[server.serverBusy, server.wrkBusy].map(showShare),
  ])
  const limitedBy = (limit) =>
    Object.keys(servers)
      .filter((name) => servers[name].limitedBy === limit)
      .map((name) => SERVERS[name])
      .join(', ')
  const [byWrk, byWaiting] = ['wrk', 'waiting'].map(limitedBy)
  const notes = [
    byWrk && `wrk was the bottleneck for ${byWrk}: compare the CPU time.`,
    byWaiting && `Neither wrk nor the server filled its core for ${byWaiting}: compare the CPU time.`,
  ]
  return [`### ${title}`, table([['Server', ...head], ...rows]), ...notes].filter(Boolean).join('\n\n')
}

/** A figure, in bold if it misses its target. Memory and p99 are rounded up, since less is better there. */
function showFigure({ verdicts }, server, figure, value) {
  if (value === undefined) return ''
  const text = figure === 'speed' ? showRatio(value) : (Math.ceil(value * 100 - 1e-9) / 100).toFixed(2)
  const isMissed = verdicts.some((each) => each.server === server && each.figure === figure && !each.isMet)
  return isMissed ? `**${text}**` : text
}

/** The rate of each form of Ampoule, as a ratio to the best peer's. */
function speedTable(workloads) {
  const rows = workloads.map((workload) => [
    workload.title,
    SERVERS[workload.bestPeer],
    ...Object.keys(FORMS).map((name) =>
      showFigure(workload, name, 'speed', workload.servers[name]?.toBestPeer.median),
    ),
  ])
  return table([['Workload', 'Best peer', ...Object.values(FORMS).map(({ heading }) => heading)], ...rows])
}

/** Peak memory and p99 latency with bursts on and off, as ratios to Fastify's. */
function costTable(workloads) {
  const rows = workloads.map((workload) => [
    workload.title,
    ...['memory', 'p99'].flatMap((figure) =>
      ['ampoule', 'ampoule-no-bursts'].map((name) =>
        showFigure(workload, name, figure, workload.servers[name]?.toFastify?.[figure]),
      ),
    ),
  ])
  return table([['Workload', 'Peak memory', 'With bursts off', 'p99 latency', 'With bursts off'], ...rows])
}

function missList(workloads) {
  const misses = workloads.flatMap((workload) =>
    workload.verdicts
      .filter(({ isMet }) => !isMet)
      .map(({ server, figure, value, target }) => {
        const reached = showFigure(workload, server, figure, value)
        const bound = figure === 'speed' ? 'at least' : 'at most'
        return `- ${workload.title} (${SERVERS[server]}): ${figure} ${reached}, for a target of ${bound} ${target}`
      }),
  )
  const count = workloads.flatMap(({ verdicts }) => verdicts).length
  return [`${misses.length} of ${count} targets were missed.`, misses.join('\n')].join('\n\n').trimEnd()
}

/** What docs/performance.md shows of a run, and each miss. */
export function overview({ machine, settings, workloads }) {
  const { fastify, hono } = machine.packages
  const conditions =
    `Measured on Node ${machine.node} and ${machine.cores} cores (${machine.processor}), with Fastify ${fastify} and ` +
    `Hono ${hono}: ${settings.connections} connections, and the median of ${settings.rounds} rounds of ` +
    `${settings.seconds} s on each of ${settings.processes} processes, after ${settings.warmup} s of warm-up.`
  const judged = workloads.filter(({ verdicts }) => verdicts.length > 0)
  if (judged.length === 0) return conditions
  return [conditions, speedTable(judged), costTable(judged), missList(judged)].join('\n\n')
}

/** The whole run as a Markdown page. */
export function markdownReport(results) {
  const packages = Object.entries(results.machine.packages).map(([name, version]) => `${name} ${version}`)
  const parts = [
    `## Node ${results.machine.node}`,
    overview(results),
    'Below, ratios are the median of the rounds, with the least and the greatest. CPU time is per request, and "busy" ' +
      'is the share of a core in use.',
    ...results.workloads.map(workloadTable),
    `Packages: ${packages.join(', ')}.`,
  ]
  return `${parts.join('\n\n')}\n`
}
