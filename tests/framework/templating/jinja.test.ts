import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import {
  Environment,
  FileSystemLoader,
  selectAutoescape,
  TemplateError,
  TemplateNotFound,
  TemplateSyntaxError,
} from 'ampoule/jinja'
import { describe, expect, test } from 'vitest'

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

function outcomes({ source, options }) {
  const environment = new Environment({
    loader: new FileSystemLoader(fixture('templates')),
    autoescape: selectAutoescape(),
  })
  for (const option of options) {
    const [, name, value] = /^(\w+)=?(.*)$/.exec(option)
    environment[name] = JSON.parse(value || 'true')
  }
  const context = () => ({ ...read('context.json'), when: new Date('2024-03-05T14:07:09Z') })
  // Streaming compiles a template a second time, so each case goes both ways.
  return [
    () => environment.fromString(source).render(context()),
    () => [...environment.fromString(source).generate(context())].join(''),
  ]
}

describe.each([...new Set(answers.map(({ group }) => group))])('%s, as in Jinja', (group) => {
  for (const answer of answers.filter((candidate) => candidate.group === group)) {
    test(`${answer.error ? 'refuses' : 'renders'} ${answer.source.slice(0, 100)}`, () => {
      for (const render of outcomes(answer)) {
        if (answer.error) expect(render).toThrow(ERRORS[answer.error] ?? TemplateError)
        else expect(render()).toBe(answer.text)
      }
    })
  }
})
