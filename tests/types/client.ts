import { Ampoule, Blueprint, FileStorage, makeResponse } from 'ampoule'
import { createClient } from 'ampoule/client'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'

const app = new Ampoule(import.meta.url)
const shop = new Blueprint('shop', { urlPrefix: '/shops/<int:shop>/' })
const Book = z.object({ title: z.string(), at: z.date() })
const Filter = z.object({ limit: z.coerce.number() })
const Cover = z.object({ image: z.instanceof(FileStorage) })
const book = { title: 'Emma', at: new Date(), cost: 3 }

const routes = {
  books: [
    app.get('/books/<int:id>', { schema: { response: Book } }, async () => book),
    app.post('/books', { schema: { body: Book.pick({ title: true }), response: Book } }, () =>
      makeResponse(book, 201),
    ),
    app.get('/books', { schema: { query: Filter } }, () => [book]),
    app.put('/cover', { schema: { body: Cover } }, () => 'saved'),
  ],
  more: {
    odd: shop.get('/odd', () => ({ big: 1n, maybe: 1 as number | undefined, list: [undefined], run() {} })),
    two: app.route('/two', { methods: ['PUT', 'patch'] }, () => ({ two: 2 })),
    any: app.all('/two', () => ({ any: true })),
  },
}
// @ts-expect-error the view must fit schema.response
app.get('/wrong', { schema: { response: Book } }, () => ({ title: 1, at: new Date() }))
// @ts-expect-error so must an async one
app.route('/wrong', { schema: { response: Book } }, async () => ({ title: 'Emma' }))

const api = createClient<typeof routes>('')
const shown = await api.get('/books/<int:id>', { params: { id: 7 } })
if (shown.ok) expectTypeOf(shown.data).toEqualTypeOf<{ title: string; at: string }>()
const odd = await api.get('/shops/<int:shop>/odd', { params: { shop: 1 } })
if (odd.ok) expectTypeOf(odd.data).toEqualTypeOf<{ big: number; maybe?: number; list: null[] }>()
expectTypeOf((await api.patch('/two')).data).toEqualTypeOf<{ two: number } | undefined>()
expectTypeOf((await api.get('/two')).data).toEqualTypeOf<{ any: boolean } | undefined>()
api.post('/books', { json: { title: 'Emma' } })
api.get('/books', { query: { limit: 3 } })
api.put('/cover', { form: { image: new Blob([]) } })
// @ts-expect-error the rule has no such method
api.delete('/books')
// @ts-expect-error the body is required
api.post('/books')
// @ts-expect-error a field of the body has the wrong type
api.post('/books', { json: { title: 1 } })
// @ts-expect-error a field of the query has the wrong type
api.get('/books', { query: { limit: 'all' } })

// Handles of different routes are assignable to each other.
const handles = [app.get('/a', () => 'a')]
handles.push(app.post('/b', () => ({ b: 1 })))
