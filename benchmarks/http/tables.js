import { SERVERS } from './servers.js'

/** Two decimals, rounded down so that a near miss never reads as the target. */
export const showRatio = (value) => (Math.floor(value * 100 + 1e-9) / 100).toFixed(2)

const showSpread = (ratio) =>
  ratio ? `${showRatio(ratio.median)} (${showRatio(ratio.min)}–${showRatio(ratio.max)})` : ''
const showNumber = (value) => value.toLocaleString('en', { maximumFractionDigits: value < 100 ? 1 : 0 })
const showShare = (value) => `${Math.round(value * 100)}%`

/** A Markdown table, padded so that it also reads well in a terminal. */
function table(rows) {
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

/** Ampoule against its target in each workload. */
export function targetTable(workloads) {
  const rows = workloads.map(({ title, target, bestPeer, isMet, servers: { ampoule } }) => [
    title,
    SERVERS[bestPeer],
    showSpread(ampoule.toBestPeer),
    target.toFixed(2),
    isMet ? 'met' : 'missed',
    showSpread(ampoule.toBare),
  ])
  return table([['Workload', 'Best peer', 'Ampoule to it', 'Target', 'Result', 'To node:http'], ...rows])
}

/** The whole run as a Markdown page. */
export function markdownReport({ machine, settings, workloads }) {
  const judged = workloads.filter(({ isMet }) => isMet !== undefined)
  const packages = Object.entries(machine.packages).map(([name, version]) => `${name} ${version}`)
  const parts = [
    `## Node ${machine.node}`,
    `${machine.processor}, ${machine.cores} cores. Rounds: ${settings.rounds} of ${settings.seconds} s, after ` +
      `${settings.warmup} s of warm-up. Ratios are the median of the rounds, with the least and the greatest. ` +
      'CPU time is per request; "busy" is the share of a core in use.',
    judged.length > 0 && targetTable(judged),
    ...workloads.map(workloadTable),
    `Packages: ${packages.join(', ')}.`,
  ]
  return `${parts.filter(Boolean).join('\n\n')}\n`
}
