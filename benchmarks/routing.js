// How the cost of matching grows with the route table and with the path. Build first: node scripts/build.js
import { Rule, UrlMap } from '../packages/toolkit/dist/index.js'

const ROUNDS = 9
const ROUND_MILLISECONDS = 40

/** Each kind of table: its nth rule, a path for that rule, and whether the path should match. */
const TABLES = {
  'literal paths': [(n) => `/api/thing${n}/list`, (n) => `/api/thing${n}/list`, true],
  'an int variable': [(n) => `/api/thing${n}/<int:id>`, (n) => `/api/thing${n}/42`, true],
  'mixed segments': [(n) => `/api/thing${n}-<int:id>`, (n) => `/api/thing${n}-42`, true],
  'after a path variable': [(n) => `/<path:page>/action${n}`, (n) => `/a/b/action${n}`, true],
  misses: [(n) => `/api/thing${n}/<int:id>`, (n) => `/api/thing${n}/none`, false],
}

/** Rules that stall a backtracking matcher, each with the text to repeat. */
const LONG_PATHS = {
  '/<a>-<b>-<int:c>': 'a-',
  '/<path:a>/<path:b>/<path:c>/<int:d>': 'a/',
}

function nanosecondsPerCall(work, batch) {
  const start = performance.now()
  let calls = 0
  do {
    for (let index = 0; index < batch; index++) work(index)
    calls += batch
  } while (performance.now() - start < ROUND_MILLISECONDS)
  return ((performance.now() - start) * 1e6) / calls
}

/** Times two jobs in alternating rounds, and gives their medians. */
function compare(small, large, batch) {
  const rounds = Array.from({ length: ROUNDS }, () =>
    [small, large].map((work) => nanosecondsPerCall(work, batch)),
  )
  const median = (side) => rounds.map((round) => round[side]).sort((a, b) => a - b)[(ROUNDS - 1) / 2]
  const [smallTime, largeTime] = [median(0), median(1)]
  return {
    'small (ns)': Math.round(smallTime),
    'large (ns)': Math.round(largeTime),
    ratio: Number((largeTime / smallTime).toFixed(2)),
  }
}

function tableOf(size, ruleAt) {
  return new UrlMap(Array.from({ length: size }, (_, n) => new Rule(ruleAt(n), { methods: ['GET'] }))).bind(
    'example.org',
  )
}

function verify(urls, path, matches) {
  if (urls.test(path) !== matches) throw new Error(`Wrong result for ${path.slice(0, 40)}`)
}

/** Matches 1,000 paths spread evenly over the table. */
function matching(size, [ruleAt, pathAt, matches]) {
  const urls = tableOf(size, ruleAt)
  const paths = Array.from({ length: 1000 }, (_, index) => pathAt(Math.floor((index * size) / 1000)))
  for (const path of paths) verify(urls, path, matches)
  return (index) => urls.resolve(paths[index])
}

function matchingLong(length, rule, unit) {
  const urls = tableOf(1, () => rule)
  const [hit, miss] = ['7', 'x'].map((last) => `/${unit.repeat(length / unit.length)}${last}`)
  verify(urls, hit, true)
  verify(urls, miss, false)
  return () => [urls.resolve(hit), urls.resolve(miss)]
}

function report(title, cases, measure) {
  console.log(title)
  console.table(Object.fromEntries(Object.entries(cases).map(([name, each]) => [name, measure(each, name)])))
}

report('One match among 10 routes, and among 10,000 (target: a ratio of at most 2)', TABLES, (table) =>
  compare(matching(10, table), matching(10_000, table), 1000),
)
report('A hit and a miss on a 1.6 KB path, and on a 16 KB one (target: about 10)', LONG_PATHS, (unit, rule) =>
  compare(matchingLong(1600, rule, unit), matchingLong(16_000, rule, unit), 1),
)
report('Setting up 1,000 routes, and 10,000 (target: about 10)', TABLES, ([ruleAt, pathAt]) => {
  const setUp = (size) => () => tableOf(size, ruleAt).resolve(pathAt(0))
  return compare(setUp(1000), setUp(10_000), 1)
})
