import { median, spread } from '../harness/statistics.js'
import { PEERS } from './servers.js'
import { WORKLOADS } from './workloads.js'

/** Before Node 24, AsyncLocalStorage costs more. */
const OLDER_NODE_SHARE = 0.9

/** The most that Ampoule's peak memory and p99 latency may be, as ratios to Fastify's. */
const LIMITS = { memory: 1.25, p99: 1 }

/** The share of its core above which a process is taken to be working flat out. */
const SATURATED = 0.9

/** Ratios are taken within each round, so that a machine that drifts affects both sides alike. */
export function ratio(rounds, other, figure = 'rate') {
  return other && spread(rounds.map((round, index) => round[figure] / other.rounds[index][figure]))
}

/** The peer that does best against Ampoule, round by round. Plain medians of rates would be decided by the machine's drift. */
function bestPeerOf(measured) {
  const reference = measured.ampoule ?? Object.values(measured)[0]
  const lead = (name) => ratio(measured[name].rounds, reference).median
  return PEERS.filter((name) => name in measured).sort((a, b) => lead(b) - lead(a))[0]
}

function limitOf(serverBusy, wrkBusy) {
  if (serverBusy >= SATURATED) return 'server'
  return wrkBusy >= SATURATED ? 'wrk' : 'waiting'
}

/** Ampoule's figures against their targets: each form's speed, and the default form's memory and p99. */
function judge(key, servers, nodeVersion) {
  const share = Number.parseInt(nodeVersion, 10) < 24 ? OLDER_NODE_SHARE : 1
  const verdicts = []
  for (const [server, fullTarget] of Object.entries(WORKLOADS[key].targets)) {
    const value = servers[server]?.toBestPeer?.median
    const target = Number((fullTarget * share).toFixed(2))
    if (value !== undefined) verdicts.push({ server, figure: 'speed', value, target, isMet: value >= target })
  }
  for (const [figure, target] of Object.entries(LIMITS)) {
    const value = servers.ampoule?.toFastify?.[figure]
    if (value !== undefined)
      verdicts.push({ server: 'ampoule', figure, value, target, isMet: value <= target })
  }
  return verdicts
}

/** Turns one workload's rounds into medians, ratios and verdicts. There is no verdict without Ampoule and a peer. */
export function summarize(key, measured, nodeVersion) {
  const middle = (name, figure) => median(measured[name].rounds.map((round) => round[figure]))
  const bestPeer = bestPeerOf(measured)
  const { fastify } = measured
  const servers = {}
  for (const [name, { rounds, peakMegabytes }] of Object.entries(measured)) {
    const [serverBusy, wrkBusy] = [middle(name, 'serverBusy'), middle(name, 'wrkBusy')]
    servers[name] = {
      rate: middle(name, 'rate'),
      toBestPeer: ratio(rounds, measured[bestPeer]),
      toBare: ratio(rounds, measured.node),
      toFastify: fastify && {
        memory: peakMegabytes / fastify.peakMegabytes,
        p99: ratio(rounds, fastify, 'p99Milliseconds').median,
      },
      p99Milliseconds: middle(name, 'p99Milliseconds'),
      cpuMicroseconds: middle(name, 'cpuMicroseconds'),
      peakMegabytes,
      serverBusy,
      wrkBusy,
      limitedBy: limitOf(serverBusy, wrkBusy),
      rounds,
    }
  }
  return { key, title: WORKLOADS[key].title, bestPeer, servers, verdicts: judge(key, servers, nodeVersion) }
}
