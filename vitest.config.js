import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const source = (path) => fileURLToPath(new URL(`packages/${path}`, import.meta.url))

export default defineConfig({
  // Tests import the packages by name and get their source. Those that start a process get the build.
  resolve: {
    alias: [
      { find: /^@ampoule\/toolkit$/, replacement: source('toolkit/src/index.ts') },
      { find: /^@?ampoule\/jinja$/, replacement: source('jinja/src/index.ts') },
      { find: /^ampoule$/, replacement: source('framework/src/index.ts') },
      { find: /^ampoule\/toolkit$/, replacement: source('framework/src/toolkit.ts') },
      { find: /^ampoule\/(.+)$/, replacement: source('extensions/src/$1/index.ts') },
    ],
  },
  test: {
    include: ['tests/**/*.test.ts'],
    reporters: ['./tests/support/reporter.js'],
    testTimeout: 30_000,
    hookTimeout: 60_000,
    maxWorkers: 2,
    expect: { requireAssertions: true, poll: { timeout: 10_000 } },
    coverage: {
      include: ['packages/*/src/**/*.ts'],
      reporter: ['text'],
      reportOnFailure: true,
      // Much of the command line runs only in child processes, which coverage doesn't see.
      thresholds: Object.fromEntries(
        ['toolkit', 'jinja', 'extensions', 'framework/src/!(cli)', '{framework,jinja,extensions}'].map(
          (part) => [`packages/${part}/**`, { lines: 95 }],
        ),
      ),
    },
  },
})
