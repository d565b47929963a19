import { runInNewContext } from 'node:vm'
import { adaptClass, Environment } from 'ampoule/jinja'
import { expect, test } from 'vitest'

const render = (source, context) => new Environment().fromString(source).render(context)
const FIELDS = { id: 0, name: 'Ada', note: null, items: 3 }

test.each([
  ['a plain object', { ...FIELDS }],
  ['an object with no prototype, as a row from node:sqlite is', Object.assign(Object.create(null), FIELDS)],
  ['an object from another realm', runInNewContext(`(${JSON.stringify(FIELDS)})`)],
])('the fields of %s are read alike', (_title, row) => {
  const source =
    '{% set Object = 1 %}{{ row.id }} {{ row.name }} {{ row.note is none }} {{ row.items }} {{ row.age is defined }}'
  expect(render(source, { row })).toBe(render(source, { row: new Map(Object.entries(FIELDS)) }))
  expect(render("{{ row.name }} {{ row.get('id') }}", { row })).toBe('Ada 0')
})

test('an adapter is asked first, though its class does not descend from Object', () => {
  class Row {
    name = 'own'
    id = 7
  }
  Object.setPrototypeOf(Row.prototype, null)
  adaptClass(Row, { getAttribute: (_row, name) => (name === 'name' ? 'adapted' : undefined) })
  expect(render('{{ row.name }} {{ row.id }}', { row: new Row() })).toBe('adapted 7')
})

test('an attribute of none is undefined', () => {
  expect(render("{{ row.name | default('nothing') }}", { row: null })).toBe('nothing')
})
