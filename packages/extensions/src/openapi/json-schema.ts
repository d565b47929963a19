import type { JsonSchema } from './types.js'

/** What a reference to a component starts with. */
export const COMPONENT = '#/components/schemas/'

/** Keywords whose values are data, and those whose keys are names. In neither is `$ref` a keyword. */
const HOLD_DATA: readonly string[] = ['const', 'default', 'enum', 'example', 'examples']
const HOLD_NAMES: readonly string[] = [
  'properties',
  'patternProperties',
  'dependentSchemas',
  '$defs',
  'definitions',
]

/** Whether `value` is a schema with keywords, and not `true` or `false`. */
export function isSchema(value: unknown): value is JsonSchema {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** The schemas that `value` lists, as that of `anyOf` does. */
export function schemasIn(value: unknown): JsonSchema[] {
  return Array.isArray(value) ? value.filter(isSchema) : []
}

/** The named schemas in `value`, as in that of `properties`. */
export function namedSchemasIn(value: unknown): [name: string, schema: JsonSchema][] {
  return Object.entries(isSchema(value) ? value : {}).map(([name, schema]) => [
    name,
    isSchema(schema) ? schema : schema ? {} : { not: {} },
  ])
}

/** A copy of `schema`, with each reference passed through `map`. */
export function mapRefs(schema: JsonSchema, map: (ref: string) => string): JsonSchema {
  const inner = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(inner) : isSchema(value) ? mapRefs(value, map) : value
  const mapKeyword = (keyword: string, value: unknown): unknown => {
    if (keyword === '$ref' && typeof value === 'string') return map(value)
    if (HOLD_DATA.includes(keyword)) return value
    if (!HOLD_NAMES.includes(keyword) || !isSchema(value)) return inner(value)
    return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, inner(member)]))
  }
  return Object.fromEntries(
    Object.entries(schema).map(([keyword, value]) => [keyword, mapKeyword(keyword, value)]),
  )
}

/** The name of the component that `schema` refers to, if it does. */
export function componentOf({ $ref }: JsonSchema): string | undefined {
  return typeof $ref === 'string' && $ref.startsWith(COMPONENT) ? $ref.slice(COMPONENT.length) : undefined
}

/** One property of an object. */
export interface Property {
  name: string
  schema: JsonSchema
  required: boolean
}

/** The properties of the objects that `schema` takes, through references, intersections and unions. */
export function propertiesOf(
  schema: JsonSchema,
  components: Record<string, JsonSchema>,
  outer: readonly JsonSchema[] = [],
): Property[] {
  if (outer.includes(schema)) return []
  const within = (part: JsonSchema): Property[] => propertiesOf(part, components, [...outer, schema])
  const required: unknown[] = Array.isArray(schema.required) ? schema.required : []
  const own = namedSchemasIn(schema.properties).map(([name, property]) => ({
    name,
    schema: property,
    required: required.includes(name),
  }))
  const inherited = schemasIn([components[componentOf(schema) ?? ''], schema.allOf].flat()).flatMap(within)
  const all = [...own, ...inherited, ...mergeChoices(schemasIn(schema.anyOf ?? schema.oneOf).map(within))]
  return all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index)
}

/** A property of a union is required only if every choice requires it. */
function mergeChoices(choices: Property[][]): Property[] {
  const all = choices.flat()
  return all.map(({ name }) => {
    const alike = all.filter((other) => other.name === name)
    const required = alike.length === choices.length && alike.every((other) => other.required)
    return { name, required, schema: anyOf(alike.map((other) => other.schema)) }
  })
}

/** A schema for what any of `schemas` takes. */
export function anyOf(schemas: JsonSchema[]): JsonSchema {
  const choices = schemas.flatMap((schema) =>
    Object.keys(schema).join() === 'anyOf' ? schemasIn(schema.anyOf) : [schema],
  )
  const different = [...new Map(choices.map((schema) => [JSON.stringify(schema), schema])).values()]
  return different.length === 1 && different[0] ? different[0] : { anyOf: different }
}
