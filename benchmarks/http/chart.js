import { FORMS, SERVERS } from './servers.js'
import { showRatio } from './tables.js'

const MARGIN = 28
const HEADER = 84
const PANEL_WIDTH = 392
const GAP = 40
const ROW = 19
const LABEL_WIDTH = 128
const BAR_WIDTH = 216

// The chart has a background of its own, so it can be read on a page whose theme isn't the system's.
const STYLE = `
svg { --paper: #fff; --edge: #d8dee4; --ink: #1f2328; --faint: #59636e; --ours: #0d9488; --peer: #b4bdc7 }
@media (prefers-color-scheme: dark) {
  svg { --paper: #151b23; --edge: #3d444d; --ink: #f0f6fc; --faint: #9ea7b3; --ours: #2dd4bf; --peer: #56606c }
}
text { font: 12px system-ui, -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif; fill: var(--faint) }
.paper { fill: var(--paper); stroke: var(--edge) }
.heading, .title, .ampoule text { fill: var(--ink); font-weight: 600 }
.heading { font-size: 19px }
.title { font-size: 13.5px }
.bar { fill: var(--peer) }
.ampoule .bar { fill: var(--ours) }
.node .bar { fill: none; stroke: var(--peer) }
.spread { stroke: var(--ink); opacity: 0.55 }`

function bar([name, { toBestPeer }], index, scale) {
  const x = (ratio) => (LABEL_WIDTH + ratio * scale).toFixed(1)
  const width = (toBestPeer.median * scale).toFixed(1)
  return `<g class="${name in FORMS ? 'ampoule' : name}" transform="translate(0 ${12 + index * ROW})">
<text x="${LABEL_WIDTH - 8}" y="11" text-anchor="end">${SERVERS[name]}</text>
<rect class="bar" x="${LABEL_WIDTH}" width="${width}" height="14" rx="3"/>
<path class="spread" d="M${x(toBestPeer.min)} 7H${x(toBestPeer.max)}"/>
<text x="${x(toBestPeer.max)}" dx="6" y="11">${showRatio(toBestPeer.median)}</text>
</g>`
}

function panel({ title, servers }, x, y) {
  const rows = Object.entries(servers)
  const scale = BAR_WIDTH / Math.max(...rows.map(([, { toBestPeer }]) => toBestPeer.max))
  return `<g transform="translate(${x} ${y})">
<text class="title">${title}</text>
${rows.map((row, index) => bar(row, index, scale)).join('\n')}
</g>`
}

/** An SVG with a panel of bars for each workload. The run must include a peer. */
export function drawChart({ machine, workloads }) {
  const panelHeight = Math.max(...workloads.map(({ servers }) => Object.keys(servers).length)) * ROW + 44
  const width = 2 * (MARGIN + PANEL_WIDTH) + GAP
  const height = HEADER + Math.ceil(workloads.length / 2) * panelHeight + 12
  const panels = workloads.map((workload, index) =>
    panel(
      workload,
      MARGIN + (index % 2) * (PANEL_WIDTH + GAP),
      HEADER + 16 + Math.floor(index / 2) * panelHeight,
    ),
  )
  const heading = 'Requests per second, as a ratio to the best peer'
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">
<title>${heading}</title>
<style>${STYLE}
</style>
<rect class="paper" x="0.5" y="0.5" width="${width - 1}" height="${height - 1}" rx="10"/>
<text class="heading" x="${MARGIN}" y="40">${heading}</text>
<text x="${MARGIN}" y="61">Node ${machine.node}, one core. Longer is faster. Bars are medians, and lines span the rounds. Bare node:http is a reference, not a peer.</text>
${panels.join('\n')}
</svg>
`
}
