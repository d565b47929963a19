import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec'

/** As much of JSON Schema as it takes to find arrays. */
interface JsonSchema {
  type?: unknown
  $ref?: string
  $defs?: Record<string, JsonSchema>
  properties?: Record<string, JsonSchema>
}

/** As much of a Valibot schema. */
interface ValibotSchema {
  type?: string
  entries?: Record<string, ValibotSchema>
  wrapped?: ValibotSchema
}

/** The fields that an object schema plainly declares as arrays. For the rest, its complaints will tell. */
export function listFieldsOf(schema: StandardSchemaV1): string[] {
  if (schema['~standard'].vendor === 'valibot') {
    const entries = Object.entries(unwrapped(schema as ValibotSchema).entries ?? {})
    return entries.filter(([, field]) => unwrapped(field).type === 'array').map(([name]) => name)
  }
  const root = jsonSchemaOf(schema)
  const resolved = (node: JsonSchema): JsonSchema =>
    root.$defs?.[node.$ref?.replace('#/$defs/', '') ?? ''] ?? node
  const properties = Object.entries(resolved(root).properties ?? {})
  return properties.filter(([, field]) => resolved(field).type === 'array').map(([name]) => name)
}

function unwrapped(schema: ValibotSchema): ValibotSchema {
  return schema.wrapped ? unwrapped(schema.wrapped) : schema
}

function jsonSchemaOf(schema: StandardSchemaV1): JsonSchema {
  const { jsonSchema } = schema['~standard'] as Partial<StandardJSONSchemaV1.Props>
  try {
    return jsonSchema?.input({ target: 'draft-2020-12', libraryOptions: { unrepresentable: 'any' } }) ?? {}
  } catch {
    // A schema that JSON Schema can't express still validates.
    return {}
  }
}
