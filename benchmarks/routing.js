// The cost of matching in a large route table, and how it grows with the path. Build first: node scripts/build.js
import { Rule, UrlMap } from '@ampoule/toolkit'
import { ABOUT_TENFOLD, checkGrowth } from './harness/growth.js'
import { median } from './harness/statistics.js'
import { verdict } from './harness/verdict.js'

const MAX_MICROSECONDS = 3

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

/** The median CPU time of one call of `match`, in microseconds. CPU time leaves out the waits of a busy machine. */
function microsecondsPerMatch(match) {
  const rounds = Array.from({ length: 25 }, () => {
    const start = process.cpuUsage()
    for (let index = 0; index < 20_000; index++) match(index % 1000)
    const { user, system } = process.cpuUsage(start)
    return (user + system) / 20_000
  })
  return median(rounds)
}

function matchingLong(length, rule, unit) {
  const urls = tableOf(1, () => rule)
  const [hit, miss] = ['7', 'x'].map((last) => `/${unit.repeat(length / unit.length)}${last}`)
  verify(urls, hit, true)
  verify(urls, miss, false)
  return () => [urls.resolve(hit), urls.resolve(miss)]
}

console.log(`One match among 10,000 routes (under ${MAX_MICROSECONDS} µs)`)
for (const [name, table] of Object.entries(TABLES)) {
  const [few, many] = [10, 10_000].map((size) => microsecondsPerMatch(matching(size, table)))
  verdict(
    many < MAX_MICROSECONDS,
    `a match among 10,000, ${name}: ${many.toFixed(2)} µs (${few.toFixed(2)} µs among 10)`,
  )
}

console.log(`\nA hit and a miss on a 1.6 KB path, and on a 16 KB one (at most ${ABOUT_TENFOLD} times)`)
for (const [rule, unit] of Object.entries(LONG_PATHS))
  await checkGrowth(
    `a tenfold path, ${rule}`,
    matchingLong(1600, rule, unit),
    matchingLong(16_000, rule, unit),
    {
      limit: ABOUT_TENFOLD,
    },
  )

console.log(`\nSetting up 1,000 routes, and 10,000 (at most ${ABOUT_TENFOLD} times)`)
for (const [name, [ruleAt, pathAt]] of Object.entries(TABLES)) {
  const setUp = (size) => () => tableOf(size, ruleAt).resolve(pathAt(0))
  await checkGrowth(`setting up tenfold routes, ${name}`, setUp(1000), setUp(10_000), {
    limit: ABOUT_TENFOLD,
  })
}
