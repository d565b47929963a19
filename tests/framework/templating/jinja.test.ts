import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { describe, expect, test } from 'vitest'
import { TemplateEnvironment } from '../../../packages/jinja/src/environment.js'
import { TemplateError, TemplateNotFound, TemplateSyntaxError } from '../../../packages/jinja/src/errors.js'

// The answers are Jinja 3.1's. fixtures/record.py records them from fixtures/cases.txt.
const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url))
const read = (name) => JSON.parse(readFileSync(fixture(name), 'utf8'))
const answers = read('answers.json')

const ERRORS = {
  TemplateNotFound,
  TemplatesNotFound: TemplateNotFound,
  TemplateSyntaxError,
  TemplateAssertionError: TemplateSyntaxError,
}

function render({ source, options }) {
  const environment = new TemplateEnvironment({ folders: () => [fixture('templates')] })
  for (const option of options) environment[option] = true
  return environment
    .fromString(source)
    .render({ ...read('context.json'), when: new Date('2024-03-05T14:07:09Z') })
}

describe.each([...new Set(answers.map(({ group }) => group))])('%s, as in Jinja', (group) => {
  for (const answer of answers.filter((candidate) => candidate.group === group)) {
    test(`${answer.error ? 'refuses' : 'renders'} ${answer.source.slice(0, 100)}`, () => {
      if (answer.error) expect(() => render(answer)).toThrow(ERRORS[answer.error] ?? TemplateError)
      else expect(render(answer)).toBe(answer.text)
    })
  }
})
