import { type FileStorage, Request, Response } from '@ampoule/toolkit'

declare const request: Request

request.args.get('q', '') satisfies string
request.args.getInt('page', 1) satisfies number
// @ts-expect-error: without a fallback the key may be missing
request.args.get('q') satisfies string

request.acceptLanguages.bestMatch(['de', 'en'], 'en') satisfies 'de' | 'en'
// @ts-expect-error: the client may take neither
request.acceptLanguages.bestMatch(['de', 'en']) satisfies string

request.json<{ n: number }>() satisfies Promise<{ n: number }>
// @ts-expect-error: a silent read may give undefined
request.json<{ n: number }>({ silent: true }) satisfies Promise<{ n: number }>

request.files().then((files) => files.require('f') satisfies FileStorage)

class ShopRequest extends Request {
  currency = 'EUR'
}
ShopRequest.application((shopRequest) => new Response(shopRequest.currency))
// @ts-expect-error: a plain request has no currency
Request.application((plain) => new Response(plain.currency))
