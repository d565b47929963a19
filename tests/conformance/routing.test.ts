import { readFileSync } from 'node:fs'
import { BuildError, HTTPException, MethodNotAllowed, RequestRedirect, Rule, UrlMap } from '@ampoule/toolkit'
import { describe, expect, test } from 'vitest'

const maps = readFileSync(new URL('routing.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line, index) => ({ line: index + 1, ...JSON.parse(line) }))

function matchOutcome(urls, { path, method }) {
  try {
    return urls.match(path, method)
  } catch (error) {
    if (error instanceof RequestRedirect) return { status: error.code, location: error.newUrl }
    if (error instanceof MethodNotAllowed) return { status: error.code, allow: error.validMethods }
    if (error instanceof HTTPException) return { status: error.code }
    throw error
  }
}

function buildOutcome(urls, { endpoint, values, options }) {
  try {
    return urls.build(endpoint, values, options)
  } catch (error) {
    if (error instanceof BuildError) return null
    throw error
  }
}

describe.each(['as declared', 'reversed'])('with the rules %s', (order) => {
  test.each(maps)('the map on line $line matches and builds', ({ options, bind, rules, match, build }) => {
    const ordered = order === 'reversed' ? rules.toReversed() : rules
    const map = new UrlMap(
      ordered.map(({ rule, ...rest }) => new Rule(rule, rest)),
      options,
    )
    const { serverName, ...bindOptions } = bind
    const urls = map.bind(serverName, bindOptions)
    for (const each of match) {
      expect.soft(matchOutcome(urls, each), `${each.method} ${each.path}`).toEqual(each.expect)
    }
    for (const each of build) expect.soft(buildOutcome(urls, each), JSON.stringify(each)).toBe(each.expect)
  })
})
