import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec'
import { isThenable } from 'ampoule/toolkit'
import type { JsonSchema, LibrarySchema, OpenApiOptions } from './types.js'

/** What Zod's `override` option is called with. */
interface ZodNode {
  zodSchema: { _zod: { def: { type: string } } }
  jsonSchema: JsonSchema
}

/** Without these, one date or transform would cost the whole schema. A date is sent as ISO 8601. */
const ZOD_OPTIONS = {
  unrepresentable: 'any',
  override({ zodSchema, jsonSchema }: ZodNode): void {
    if (zodSchema._zod.def.type === 'date') Object.assign(jsonSchema, { type: 'string', format: 'date-time' })
  },
}

/** `schema` as JSON Schema. Throws if neither its library nor `toJsonSchema` can convert it. */
export function convert(
  schema: LibrarySchema,
  io: 'input' | 'output',
  { toJsonSchema }: OpenApiOptions,
): JsonSchema {
  const { vendor, jsonSchema }: Partial<StandardJSONSchemaV1.Props> = schema['~standard']
  const libraryOptions = vendor === 'zod' ? ZOD_OPTIONS : undefined
  const converted = jsonSchema
    ? jsonSchema[io]({ target: 'draft-2020-12', libraryOptions })
    : toJsonSchema?.(schema as StandardSchemaV1, io)
  // The round trip drops whatever a library has attached that is not data.
  if (converted) return JSON.parse(JSON.stringify(converted))
  throw new Error(`${vendor} has no Standard JSON Schema. Give OpenApi the option toJsonSchema.`)
}

/** Whether `schema` passes a request that has no body. */
export function takesNothing(schema: StandardSchemaV1): boolean {
  try {
    const outcome = schema['~standard'].validate(undefined)
    if (!isThenable(outcome)) return !outcome.issues
    outcome.then(undefined, () => {})
  } catch {
    // A schema that throws on nothing doesn't take it.
  }
  return false
}
