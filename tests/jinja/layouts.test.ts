import { readFileSync } from 'node:fs'
import { Environment, TemplateSyntaxError } from 'ampoule/jinja'
import { expect, test } from 'vitest'

// The answers are Jinja 3.1's, and null where it refused the template. fixtures/record-layouts.py records them.
const cases = readFileSync(new URL('fixtures/layouts.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line))

test('delimiters, line statements and whitespace control combine as in Jinja', () => {
  for (const { options, source, text } of cases) {
    const render = () => new Environment(options).fromString(source).render({ x: 1 })
    if (text === null) expect(render, source).toThrow(TemplateSyntaxError)
    else expect(render(), source).toBe(text)
  }
  expect(new Set(cases.map(({ text }) => text === null))).toEqual(new Set([true, false]))
})
