import { median, spread } from '../harness/statistics.js'
import { PEERS } from './servers.js'
import { WORKLOADS } from './workloads.js'

/** Before Node 24, AsyncLocalStorage costs more. */
const OLDER_NODE_SHARE = 0.9

/** The share of its core above which a process is taken to be working flat out. */
const SATURATED = 0.9

/** Ratios are taken within each round, so that a machine that drifts affects both sides alike. */
function ratio(rounds, other) {
  return other && spread(rounds.map(({ rate }, index) => rate / other.rounds[index].rate))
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

/** Turns one workload's rounds into medians, ratios and a verdict. There is no verdict without Ampoule and a peer. */
export function summarize(key, measured, nodeVersion) {
  const middle = (name, figure) => median(measured[name].rounds.map((round) => round[figure]))
  const bestPeer = bestPeerOf(measured)
  const servers = {}
  for (const [name, { rounds, peakMegabytes }] of Object.entries(measured)) {
    const [serverBusy, wrkBusy] = [middle(name, 'serverBusy'), middle(name, 'wrkBusy')]
    servers[name] = {
      rate: middle(name, 'rate'),
      toBestPeer: ratio(rounds, measured[bestPeer]),
      toBare: ratio(rounds, measured.node),
      p99Milliseconds: middle(name, 'p99Milliseconds'),
      cpuMicroseconds: middle(name, 'cpuMicroseconds'),
      peakMegabytes,
      serverBusy,
      wrkBusy,
      limitedBy: limitOf(serverBusy, wrkBusy),
      rounds,
    }
  }
  const { title, target: fullTarget } = WORKLOADS[key]
  const target = Number(
    (fullTarget * (Number.parseInt(nodeVersion, 10) < 24 ? OLDER_NODE_SHARE : 1)).toFixed(2),
  )
  const reached = servers.ampoule?.toBestPeer
  return { key, title, target, bestPeer, isMet: reached && reached.median >= target, servers }
}
