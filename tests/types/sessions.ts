import { type Ampoule, getFlashedMessages, type Markup, Session, session } from 'ampoule'
import { RedisSession } from 'ampoule/redis-session'
import { Redis } from 'ioredis'
import { createClient } from 'redis'

declare module 'ampoule' {
  interface SessionData {
    visitCount: number
    basket?: string[]
  }
}
declare const app: Ampoule

session.get('visitCount') satisfies number | undefined
session.get('visitCount', 0) satisfies number
session.pop('visitCount', null) satisfies number | null
session.get('basket', []).push('tea')
session.setDefault('basket', []).push('tea')
session.set('anything', new Date())
session.update({ visitCount: 1, anything: 'else' })
// @ts-expect-error a known key may be missing
session.get('visitCount') satisfies number
// @ts-expect-error a known key keeps its type
session.set('visitCount', 'one')
// @ts-expect-error in an update too
session.update({ visitCount: 'one' })
// @ts-expect-error another key is unknown
session.get('anything') satisfies string | undefined

getFlashedMessages() satisfies (string | Markup)[]
getFlashedMessages({ withCategories: true }) satisfies [string, string | Markup][]

app.sessionInterface = { openSession: async () => new Session(), saveSession() {} }
// @ts-expect-error a store must save too
app.sessionInterface = { openSession: () => new Session() }

new RedisSession(app, { client: createClient() })
new RedisSession(app, { client: new Redis() })
// @ts-expect-error a URL is not a client
new RedisSession(app, { client: 'redis://localhost' })
