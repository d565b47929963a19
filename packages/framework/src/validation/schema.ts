import type { StandardSchemaV1 } from '@standard-schema/spec'

/** What a route accepts, as schemas of any Standard Schema library. */
export interface RouteSchema {
  body?: StandardSchemaV1
  query?: StandardSchemaV1
}

/** The type of `request.valid` on a route with `Schema`. */
export type Validated<Schema> = {
  [Part in keyof Schema & ('body' | 'query')]: Schema[Part] extends StandardSchemaV1
    ? StandardSchemaV1.InferOutput<Schema[Part]>
    : never
}
