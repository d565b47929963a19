import { expect } from 'vitest'

/**
 * Counts the outcomes of a property test. `record` fails on one that is not `allowed`, and `expectAllReached` on one
 * that came up fewer than `least` times: a property that allows two outcomes proves little if only one occurs.
 */
export function outcomes(...allowed) {
  const counts = new Map(allowed.map((outcome) => [outcome, 0]))
  return {
    record(outcome) {
      expect(allowed).toContain(outcome)
      counts.set(outcome, counts.get(outcome) + 1)
    },
    expectAllReached(least = 3) {
      expect([...counts].filter(([, count]) => count < least)).toEqual([])
    },
  }
}
