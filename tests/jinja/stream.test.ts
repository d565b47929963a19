import { PassThrough, Readable } from 'node:stream'
import { setImmediate as turn } from 'node:timers/promises'
import { DictLoader, Environment } from 'ampoule/jinja'
import { describe, expect, test, vi } from 'vitest'
import { gate } from '../support/gate.js'

const LOOP = '{% for row in rows %}[{{ row }}]{% endfor %}'
const environment = new Environment({
  autoescape: true,
  loader: new DictLoader({
    loop: LOOP,
    base: '<{% block body %}{% endblock %}>',
    parent: `{% block body %}${LOOP}{% endblock %}`,
    lib: `{% macro list(rows) %}${LOOP}{% endmacro %}{% macro box() %}<{{ caller() }}>{% endmacro %}`,
    gathers: `{% set text %}${LOOP}{% endset %}`,
    last: '{{ loop.last }}',
  }),
})
const stream = (source, context?) => environment.fromString(source).stream(context)

async function chunksOf(chunks) {
  const all = []
  for await (const chunk of chunks) all.push(chunk)
  return all
}
const textOf = async (source, context?) => (await chunksOf(stream(source, context))).join('')

async function* slowly(items) {
  for (const item of items) yield await turn(item)
}

/** Numbers without end, which counts how many were asked for and whether it was closed. */
function counter(isAsync) {
  const state = { pulled: 0, closed: false }
  function* numbers() {
    try {
      for (;;) yield ++state.pulled
    } finally {
      state.closed = true
    }
  }
  async function* asyncNumbers() {
    yield* numbers()
  }
  return { state, rows: isAsync ? asyncNumbers() : numbers() }
}

describe('what precedes a wait is sent before it', () => {
  test.each([
    ['a loop', `<${LOOP}>`],
    ['a block', `{% extends "base" %}{% block body %}${LOOP}{% endblock %}`],
    ['super', '{% extends "parent" %}{% block body %}<{{ super() }}>{% endblock %}'],
    ['self', `<{{ self.b() }}>{% if false %}{% block b %}${LOOP}{% endblock %}{% endif %}`],
    ['an include', '<{% include "loop" %}>'],
    ['a macro', '{% from "lib" import list %}<{{ list(rows=rows) }}>'],
    ["a module's macro", '{% import "lib" as lib %}<{{ lib.list(rows) }}>'],
    ['a call block', `{% from "lib" import box %}{% call box() %}${LOOP}{% endcall %}`],
    [
      'a recursive loop',
      '<{% for row in [rows] recursive %}{% if loop.depth == 1 %}{{ loop(row) }}{% else %}[{{ row }}]{% endif %}{% endfor %}>',
    ],
  ])('in %s', async (_, source) => {
    const [first, second] = [gate(), gate()]
    async function* rows() {
      yield await first.opened
      yield await second.opened
    }
    const chunks = stream(source, { rows: rows() })
    expect((await chunks.next()).value).toBe('<')
    first.open('&')
    expect((await chunks.next()).value).toBe('[&amp;]')
    second.open(2)
    expect((await chunksOf(chunks)).join('')).toBe('[2]>')
  })

  test.each([
    [`{% set text %}${LOOP}{% endset %}{{ text }}`, '[a]'],
    [`{% filter upper %}${LOOP}{% endfilter %}`, '[A]'],
    ['{% from "lib" import list %}{{ list(rows)|upper }}', '[A]'],
    ['{% from "gathers" import text with context %}{{ text }}', '[a]'],
  ])('and text that is needed whole is gathered: %s', async (source, text) => {
    expect(await chunksOf(stream(`top${source}`, { rows: slowly('a') }))).toEqual(['top', text])
  })
})

test('the top of a page goes before a generator is started, but a collection ends no chunk', async () => {
  const collection = { [Symbol.iterator]: () => [1].values() }
  expect(await chunksOf(stream(`top${LOOP}`, { rows: [1].values() }))).toEqual(['top', '[1]'])
  expect(await chunksOf(stream(`top${LOOP}`, { rows: collection }))).toEqual(['top[1]'])
})

test('an iterable that is a plain object is true, and is looped over', async () => {
  const source = `{% if rows %}${LOOP}{% endif %}`
  expect(await textOf(source, { rows: { [Symbol.asyncIterator]: () => slowly([1]) } })).toBe('[1]')
  expect(await textOf(source, { rows: { [Symbol.iterator]: () => [1].values() } })).toBe('[1]')
})

describe('a loop over an async iterable', () => {
  test.each([
    '{% for x in rows %}{{ loop.index }}{{ loop.index0 }}{{ loop.first }}{{ loop.previtem }}{{ loop.cycle(1, 2) }};{% endfor %}',
    '{% for x in rows %}{{ x }}{{ loop.last }}{{ loop.nextitem }};{% endfor %}',
    '{% for x in rows if x is odd %}{{ x }}{{ loop["last"] }}{{ loop.revindex }}{{ loop.revindex0 }}/{{ loop.length }};{% endfor %}',
    '{% for x in rows %}{{ loop|length }}{% endfor %}',
    '{% for x in rows %}{% set outer = loop %}{% for y in [1] %}{{ outer.last }}{% endfor %}{% include "last" %}{% endfor %}',
    '{% for x in rows if x > 9 %}{% else %}none{% endfor %}',
    '{% for x in rows %}{% if x == 1 %}{% continue %}{% elif x == 3 %}{% break %}{% endif %}{{ x }}{% endfor %}',
  ])('prints what it would for a list: %s', async (source) => {
    const rows = [1, 2, 3, 4]
    const expected = environment.fromString(source).render({ rows })
    for (const given of [slowly(rows), Readable.from(rows), ReadableStream.from(rows), rows.values()]) {
      expect(await textOf(source, { rows: given })).toBe(expected)
    }
  })

  test('is an error that says what to do wherever nothing can wait', async () => {
    const template = environment.fromString(LOOP)
    const literal = { [Symbol.asyncIterator]: () => slowly([1]) }
    for (const rows of [slowly([1]), literal])
      expect(() => template.render({ rows })).toThrow('only in a streamed template')
    expect(() => [...template.generate({ rows: slowly([1]) })]).toThrow("can't be waited for here")
    const context = () => ({ rows: slowly([1]), apply: (macro, value) => macro(value) })
    await expect(textOf('{% from "lib" import list %}{{ apply(list, rows) }}', context())).rejects.toThrow(
      "can't be waited for here",
    )
    await expect(textOf('{% for x in rows %}{{ loop|attr("last") }}{% endfor %}', context())).rejects.toThrow(
      "can't be waited for here",
    )
    for (const rows of [slowly([1]), literal])
      await expect(textOf('{{ rows|join }}', { rows })).rejects.toThrow('async iterable')
  })

  test("a streamed template's macros, blocks and loops can still be called by functions", async () => {
    const source = `{% from "lib" import list %}{{ apply(list, [1]) }}{% block b %}b{% endblock %}{{ apply(self.b) }}`
    expect(await textOf(source, { apply: (macro, ...args) => macro(...args) })).toBe('[1]bb')
  })

  test('its failure comes after the text before it, with the line of the loop and the caller', async () => {
    async function* rows() {
      yield 1
      throw new RangeError('lost')
    }
    const startStream = () => stream(`<\n${LOOP}`, { rows: rows() })
    const chunks = startStream()
    expect([(await chunks.next()).value, (await chunks.next()).value]).toEqual(['<\n', '[1]'])
    const error = await chunks.next().catch((thrown) => thrown)
    expect(error).toBeInstanceOf(RangeError)
    expect(error.stack).toMatch(/in template <string>, line 2\n[\s\S]*at startStream/)
  })
})

describe.each([true, false])('an endless iterable (async: %s)', (isAsync) => {
  test('is read only as far as the reader has come, and closed when the reader leaves', async () => {
    const { state, rows } = counter(isAsync)
    const chunks = stream('{% from "lib" import list %}{{ list(rows) }}', { rows })
    let text = ''
    for (let count = 0; count < 3; count++) text += (await chunks.next()).value
    await turn()
    expect(text.length).toBeGreaterThan(48_000)
    expect(state.pulled - text.match(/]/g).length).toBeLessThanOrEqual(1)
    expect(state.closed).toBe(false)
    await chunks.return()
    expect(state.closed).toBe(true)
  })

  test.each(['{% break %}', '{{ 1 / 0 }}'])('is closed by %s', async (body) => {
    const { state, rows } = counter(isAsync)
    await textOf(`{% for row in rows %}${body}{% endfor %}`, { rows }).catch(String)
    expect(state).toEqual({ pulled: 1, closed: true })
  })
})

describe('a reader that leaves', () => {
  async function leaveDuringWait(source, context) {
    const chunks = stream(`top${source}`, context)
    await chunks.next()
    const waiting = chunks.next()
    await turn()
    const closing = chunks.return()
    return Promise.all([waiting, closing])
  }

  test('closes an idle Node stream, an idle web stream and the loops around them at once', async () => {
    const cancel = vi.fn()
    const [node, web] = [new PassThrough({ objectMode: true }), new ReadableStream({ cancel })]
    for (const rows of [node, web]) {
      const outer = counter(true)
      const steps = await leaveDuringWait(`{% for _ in outer %}${LOOP}{% endfor %}`, {
        rows,
        outer: outer.rows,
      })
      expect([...steps.map(({ done }) => done), outer.state.closed]).toEqual([true, true, true])
    }
    expect([node.destroyed, cancel.mock.calls.length]).toEqual([true, 1])
  })

  test("isn't held up for ever by a generator that is stuck, which ends when it can", async () => {
    const [stuck, ended] = [gate(), gate()]
    async function* rows() {
      try {
        yield await stuck.opened
      } finally {
        ended.open('ended')
      }
    }
    await leaveDuringWait(LOOP, { rows: rows() })
    stuck.open()
    expect(await ended.opened).toBe('ended')
  })

  test('closes the iterator of a synchronous stream too', () => {
    const { state, rows } = counter(false)
    const [first] = environment.fromString(LOOP).generate({ rows })
    expect([first.slice(0, 6), state.closed]).toEqual(['[1][2]', true])
  })
})
