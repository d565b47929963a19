import { readFileSync } from 'node:fs'
import { Markup } from 'ampoule/toolkit'

/** A session as version 1 stores it. Users' browsers and Redis servers hold such data: never edit the file. */
export const stored = JSON.parse(readFileSync(new URL('format-v1.json', import.meta.url), 'utf8'))

/** What that session holds. */
export const contents = {
  user: 'Zoë',
  roles: ['admin', 7, null, true],
  seen: new Date('2024-05-01T12:00:00.640Z'),
  bytes: new Uint8Array([0, 255, 16]),
  buffer: Buffer.from('hi'),
  note: new Markup('<b>hi</b>'),
  big: 9007199254740993n,
  limit: Number.POSITIVE_INFINITY,
  nothing: undefined,
  counts: new Map([[1, 'one']]),
  tags: new Set(['a']),
  bare: Object.assign(Object.create(null), { a: 1 }),
  $price: { $date: 'not a date' },
}
