import { join } from 'node:path'
import { expect, test } from 'vitest'
import { sourceFolder, typeErrorsIn } from '../../../support/compiler.js'

const SET_UP = [
  "import { Ampoule, urlFor } from 'ampoule'",
  'const app = new Ampoule(import.meta.url)',
  "const post = app.get('/post/<int:id>/<slug>', () => '')",
]

/** The arguments of a call, and what its error must say. */
const MISTAKES = [
  ["post, { id: '7', slug: 'a' }", `Type 'string' is not assignable to type 'UrlParam<"id", number>'`],
  [
    'post, { id: 7, slug: undefined }',
    `Type 'undefined' is not assignable to type 'UrlParam<"slug", string>'`,
  ],
  ["post, { id: 7, sulg: 'a' }", "Property 'slug' is missing"],
  ["post, { slug: 'a' }, { external: true }", "Property 'id' is missing"],
  ['post', 'MissingUrlParams<"id" | "slug">'],
  ["post, { id: 7, slug: 'a' }, { extrnal: true }", "Did you mean to write 'external'?"],
]

test("the compiler's error for a call of urlFor names the param that is wrong", { timeout: 60_000 }, () => {
  const calls = ['urlFor', 'app.urlFor'].flatMap((callee) =>
    MISTAKES.map(([args, text]) => [`${callee}(${args})`, text]),
  )
  const folder = sourceFolder({ 'calls.mts': [...SET_UP, ...calls.map(([call]) => call)].join('\n') })
  const errors = typeErrorsIn(join(folder, 'calls.mts'))
  expect(errors).toEqual(
    calls.map(([, text], index) => ({
      line: SET_UP.length + index + 1,
      message: expect.stringContaining(text),
    })),
  )
  expect(errors.filter(({ message }) => message.includes('overload'))).toEqual([])
})
