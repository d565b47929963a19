import { UnprocessableEntity } from '@ampoule/toolkit'
import type { AppRequest } from '../context/app-request.js'
import type { RouteSchema } from './schema.js'

/** Checks `request` against `schema`, and puts the result in `request.valid`. */
export async function validateRequest(request: AppRequest, schema: RouteSchema): Promise<void> {
  const query = await schema.query?.['~standard'].validate(request.args.toObject())
  const body = await schema.body?.['~standard'].validate(await request.json())
  if (query?.issues || body?.issues) throw new UnprocessableEntity()
  request.valid = { query: query?.value, body: body?.value }
}
