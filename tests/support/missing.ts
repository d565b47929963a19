import { test } from 'vitest'

/** Stands in for tests that need a missing program: they are skipped and say why, but in CI they fail. */
export function skipOrFail(name, reason) {
  test(name, ({ skip }) => {
    if (process.env.CI) throw new Error(`${reason} CI must run these tests.`)
    skip(reason)
  })
}
