import { readFileSync } from 'node:fs'
import { Ampoule, flash, renderTemplateString, TemplateError } from 'ampoule'
import { describe, expect, test } from 'vitest'

// The answers are those of Jinja 3.1 under Flask 3.1. record.py says how to record them again.
const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8')
const answers = read(process.env.JINJA_ANSWERS ?? 'answers.jsonl')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line))
const context = JSON.parse(read('fixtures/context.json'))
const { url, headers } = JSON.parse(read('fixtures/request.json'))

function makeApp(group) {
  const app = new Ampoule(import.meta.url, { templateFolder: 'fixtures' })
  app.config.update({ SECRET_KEY: 'a key that is long enough for these tests', SITE: 'Shop' })
  if (group === 'strict') app.jinjaEnv.undefined = 'strict'
  app.get('/posts', { endpoint: 'posts' }, () => '')
  app.get('/user/<name>', { endpoint: 'user' }, () => '')
  return app
}

describe.each([...new Set(answers.map(({ group }) => group))])('%s, as in Jinja', (group) => {
  const app = makeApp(group)
  const dates = { past: new Date('2021-01-03T09:05Z'), now: new Date('2024-03-05T14:07:09Z') }
  const render = async (source) =>
    app.testRequestContext(url, { headers }, () => {
      flash('Saved <1>', 'success')
      return renderTemplateString(source, { ...structuredClone(context), ...dates })
    })

  for (const { source, text, error } of answers.filter((answer) => answer.group === group)) {
    test(`${error ? 'refuses' : 'renders'} ${source}`, async () => {
      if (error) await expect(render(source)).rejects.toThrow(TemplateError)
      else expect(await render(source)).toBe(text)
    })
  }
})
