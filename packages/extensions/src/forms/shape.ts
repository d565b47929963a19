// A browser sends only text, and nothing at all for an unticked box. To put that right we need each field's type, which
// Standard Schema does not give. So this file reads it from Zod's and Valibot's own structure, or else from JSON Schema.
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec'

/** What a schema wants of one value. */
export interface Shape {
  /** `booleanText` is a box whose schema reads the text itself. For `unknown`, the schema's issues have to tell. */
  type:
    | 'string'
    | 'number'
    | 'bigint'
    | 'boolean'
    | 'booleanText'
    | 'date'
    | 'file'
    | 'list'
    | 'object'
    | 'unknown'
  isOptional?: boolean
  isNullable?: boolean
  /** Whether only some branches of a union have this member. */
  isConditional?: boolean
  /** Gives the value that the schema puts in the place of an absent one. */
  getDefault?: () => unknown
  /** JSON Schema's name for a kind of string, such as `email`, `date` or `password`. */
  format?: string | undefined
  /** Whether a string is known to be refused when it is empty. */
  needsText?: boolean
  /** The only values that are allowed. */
  choices?: readonly unknown[] | undefined
  item?: Shape
  members?: ReadonlyMap<string, Shape>
  /** The objects of a union, whose members are merged in `members`. */
  branches?: readonly Shape[]
}

/** The shape of what a schema does not describe. */
export const UNKNOWN: Shape = { type: 'unknown' }

/** The texts of a box that mean that it is not ticked. */
export const FALSE = /^(?:false|off|no|n|0)$/i

/** Schemas may be recursive, and forms are not. */
const MAX_DEPTH = 12
const SCALARS: readonly string[] = ['string', 'number', 'bigint', 'boolean', 'date', 'file']

const shapes = new WeakMap<object, Shape>()

/** The shape of a schema's input. */
export function shapeOf(schema: StandardSchemaV1): Shape {
  let shape = shapes.get(schema)
  if (shape === undefined) {
    if ('_zod' in schema) shape = fromZod(schema as ZodSchema, 0)
    else if (schema['~standard'].vendor === 'valibot') shape = fromValibot(schema as ValibotSchema, 0)
    else shape = fromJsonSchema(jsonSchemaOf(schema))
    shapes.set(schema, shape)
  }
  return shape
}

/** The shape of the field `name`. A dot in a name leads into a nested object. */
export function shapeAt({ members }: Shape, name: string): Shape | undefined {
  if (members === undefined || members.has(name)) return members?.get(name)
  const dot = name.indexOf('.')
  const outer = dot === -1 ? undefined : members.get(name.slice(0, dot))
  return outer && shapeAt(outer, name.slice(dot + 1))
}

/**
 * `shape` with each union of objects cut down to the branches that the form has chosen, by a field such as `kind`.
 * `textOf` gives what was sent for a field. A field of another branch stays if it was filled in, for the schema to judge.
 */
export function chooseBranches(shape: Shape, textOf: (name: string) => unknown): Shape {
  if (shape.members === undefined) return shape
  const fitting = shape.branches?.filter((branch) => fits(branch, textOf)) ?? []
  const members = new Map(fitting.length > 0 ? union(fitting).members : shape.members)
  for (const [name, member] of shape.members)
    if (!members.has(name) && namesIn(member, name).some(textOf)) members.set(name, member)
  for (const [name, member] of members)
    members.set(
      name,
      chooseBranches(member, (inner) => textOf(`${name}.${inner}`)),
    )
  return { ...shape, members }
}

/** Whether no field of `branch` that has a fixed set of texts or numbers was sent with another value. */
function fits({ members }: Shape, textOf: (name: string) => unknown): boolean {
  return [...(members ?? [])].every(([name, { type, choices }]) => {
    const text = textOf(name)
    if (!choices || !text || typeof text !== 'string') return true
    if (type === 'boolean') return choices.includes(!FALSE.test(text.trim()))
    if (type === 'number') return choices.includes(Number(text))
    return type !== 'string' || choices.includes(text)
  })
}

/** The names of the fields at `path`: itself, or for an object those of its members, with dots. The root's path is ''. */
export function namesIn({ type, members }: Shape, path: string): string[] {
  if (type !== 'object') return path ? [path] : []
  return [...(members ?? [])].flatMap(([name, member]) => namesIn(member, path ? `${path}.${name}` : name))
}

function objectOf<T>(members: Record<string, T>, read: (member: T, name: string) => Shape): Shape {
  return {
    type: 'object',
    members: new Map(Object.entries(members).map(([name, each]) => [name, read(each, name)])),
  }
}

function oneOf(values: readonly unknown[]): Shape {
  return union(
    values.map((value): Shape => {
      if (value === null) return { ...UNKNOWN, isNullable: true, choices: [] }
      if (value === undefined) return { ...UNKNOWN, isOptional: true, choices: [] }
      return SCALARS.includes(typeof value)
        ? { type: typeof value as Shape['type'], choices: [value] }
        : UNKNOWN
    }),
  )
}

/** What the branches of a union agree on. The rest is unknown. */
function union(branches: readonly Shape[]): Shape {
  const flags = {
    isOptional: branches.some((branch) => branch.isOptional),
    isNullable: branches.some((branch) => branch.isNullable),
  }
  const typed = branches.filter(({ choices }) => choices?.length !== 0)
  const [first] = typed
  if (first === undefined) return { ...UNKNOWN, ...flags, choices: [] }
  if (typed.length === 1) return { ...first, ...flags }
  if (typed.some(({ type }) => type !== first.type)) return { ...UNKNOWN, ...flags }
  if (first.type === 'list')
    return { type: 'list', item: union(typed.map(({ item = UNKNOWN }) => item)), ...flags }
  if (first.type === 'object') {
    const names = new Set(typed.flatMap(({ members }) => [...(members?.keys() ?? [])]))
    const member = (name: string): [string, Shape] => {
      const found = typed.flatMap(({ members }) => members?.get(name) ?? [])
      return [name, { ...union(found), isConditional: found.length < typed.length }]
    }
    const branches = typed.flatMap((branch) => branch.branches ?? branch)
    return { type: 'object', members: new Map([...names].map(member)), branches, ...flags }
  }
  const choices = typed.every((branch) => branch.choices)
    ? typed.flatMap((branch) => branch.choices ?? [])
    : undefined
  return { type: first.type, choices: choices && [...new Set(choices)], ...flags }
}

function intersection(parts: readonly Shape[]): Shape {
  if (!parts.every(({ type }) => type === 'object'))
    return parts.find(({ type }) => type !== 'unknown') ?? UNKNOWN
  const members = new Map(parts.flatMap((part) => [...(part.members ?? [])]))
  const choice = parts.find(({ branches }) => branches)
  const branches = choice?.branches?.map((branch) =>
    intersection(parts.map((part) => (part === choice ? branch : part))),
  )
  return { type: 'object', members, ...(branches && { branches }) }
}

/** As much of a Zod 4 schema as is read here. Zod documents `_zod.def` for libraries that build on it. */
interface ZodSchema {
  _zod: { def: ZodDefinition }
  meta?(): { format?: string } | undefined
}

type ZodDefinition = Record<'innerType' | 'element' | 'in' | 'out' | 'left' | 'right', ZodSchema> & {
  type: string
  format?: string
  checks?: { _zod: { def: { format?: string; minimum?: number } } }[]
  shape: Record<string, ZodSchema>
  options: ZodSchema[]
  values: unknown[]
  entries: Record<string, unknown>
  defaultValue: unknown
  getter(): ZodSchema
}

function fromZod(schema: ZodSchema, depth: number): Shape {
  const shape =
    depth > MAX_DEPTH ? UNKNOWN : fromZodDefinition(schema._zod.def, (inner) => fromZod(inner, depth + 1))
  const format = schema.meta?.()?.format
  return format ? { ...shape, format } : shape
}

function fromZodDefinition(definition: ZodDefinition, read: (schema: ZodSchema) => Shape): Shape {
  switch (definition.type) {
    case 'string': {
      const checks = definition.checks?.map((check) => check._zod.def) ?? []
      const format = definition.format ?? checks.find((check) => check.format)?.format
      const needsText =
        format === 'email' || format === 'url' || checks.some(({ minimum }) => Boolean(minimum))
      return { type: 'string', format, needsText }
    }
    case 'object':
      return objectOf(definition.shape, read)
    case 'array':
      return { type: 'list', item: read(definition.element) }
    case 'optional':
      return { ...read(definition.innerType), isOptional: true }
    case 'default':
    case 'prefault':
      return { ...read(definition.innerType), isOptional: true, getDefault: () => definition.defaultValue }
    case 'nonoptional':
      return { ...read(definition.innerType), isOptional: false }
    case 'nullable':
      return { ...read(definition.innerType), isNullable: true }
    case 'catch':
    case 'readonly':
      return read(definition.innerType)
    case 'lazy':
      return read(definition.getter())
    case 'pipe': {
      const input = read(definition.in)
      return input.type === 'string' && read(definition.out).type === 'boolean'
        ? { type: 'booleanText' }
        : input
    }
    case 'union':
      return union(definition.options.map(read))
    case 'intersection':
      return intersection([read(definition.left), read(definition.right)])
    case 'literal':
      return oneOf(definition.values)
    case 'enum': {
      // A numeric enum of TypeScript's also maps each number back to its name.
      const entries = Object.entries(definition.entries)
      const isReverse = (key: string): boolean => entries.some(([, value]) => value === Number(key))
      return oneOf(entries.filter(([key]) => !isReverse(key)).map(([, value]) => value))
    }
    default:
      return plain(definition.type)
  }
}

/** A type that has the same name in Zod and Valibot, and no parts. */
function plain(type: string): Shape {
  if (type === 'null' || type === 'undefined') return oneOf([type === 'null' ? null : undefined])
  return SCALARS.includes(type) ? { type: type as Shape['type'] } : UNKNOWN
}

/** As much of a Valibot schema as is read here. */
interface ValibotSchema extends StandardSchemaV1 {
  type: string
  pipe?: { type: string; requirement?: unknown; metadata?: { format?: string } }[]
  entries: Record<string, ValibotSchema>
  item: ValibotSchema
  wrapped: ValibotSchema
  options: unknown[]
  literal: unknown
  default?: unknown
}

const VALIBOT_FORMATS: Readonly<Record<string, string>> = { email: 'email', url: 'url', iso_date: 'date' }

function fromValibot(schema: ValibotSchema, depth: number): Shape {
  const read = (inner: unknown): Shape => fromValibot(inner as ValibotSchema, depth + 1)
  if (depth > MAX_DEPTH) return UNKNOWN
  switch (schema.type) {
    case 'string': {
      const actions = schema.pipe ?? []
      const formats = actions.map(({ type, metadata }) => metadata?.format ?? VALIBOT_FORMATS[type])
      const needsText = actions.some(
        ({ type, requirement }) =>
          type === 'non_empty' || type in VALIBOT_FORMATS || (type === 'min_length' && requirement !== 0),
      )
      return { type: 'string', format: formats.findLast(Boolean), needsText }
    }
    case 'object':
    case 'loose_object':
    case 'strict_object':
    case 'object_with_rest':
      return objectOf(schema.entries, read)
    case 'array':
      return { type: 'list', item: read(schema.item) }
    case 'optional':
    case 'exact_optional':
    case 'nullish': {
      const given = schema.default
      const getDefault = (): unknown => (typeof given === 'function' ? given() : given)
      return { ...read(schema.wrapped), isOptional: true, ...(given !== undefined && { getDefault }) }
    }
    case 'nullable':
      return { ...read(schema.wrapped), isNullable: true }
    case 'union':
    case 'variant':
      return union(schema.options.map(read))
    case 'intersect':
      return intersection(schema.options.map(read))
    case 'literal':
      return oneOf([schema.literal])
    case 'picklist':
    case 'enum':
      return oneOf(schema.options)
    default:
      return plain(schema.type)
  }
}

/** As much of JSON Schema as is read here. */
interface JsonSchema {
  type?: string | string[]
  format?: string
  writeOnly?: boolean
  minLength?: number
  const?: unknown
  enum?: unknown[]
  default?: unknown
  items?: JsonSchema
  properties?: Record<string, JsonSchema>
  required?: string[]
  anyOf?: JsonSchema[]
  oneOf?: JsonSchema[]
  allOf?: JsonSchema[]
  $ref?: string
  $defs?: Record<string, JsonSchema>
}

/** Without this, ArkType refuses to describe a whole schema that has one date or predicate. */
const ARKTYPE_OPTIONS = {
  fallback: { default: ({ base }: { base: object }) => base, date: () => ({ type: 'date' }) },
}

function jsonSchemaOf(schema: StandardSchemaV1): JsonSchema {
  const { vendor, jsonSchema } = schema['~standard'] as Partial<StandardJSONSchemaV1.Props>
  const libraryOptions = vendor === 'arktype' ? ARKTYPE_OPTIONS : undefined
  try {
    return jsonSchema?.input({ target: 'draft-2020-12', libraryOptions }) ?? {}
  } catch {
    // A schema that JSON Schema can't express still validates.
    return {}
  }
}

function fromJsonSchema(root: JsonSchema): Shape {
  const read = (node: JsonSchema | undefined, depth: number): Shape => {
    if (typeof node !== 'object' || depth > MAX_DEPTH) return UNKNOWN
    const inner = (each: JsonSchema | undefined): Shape => read(each, depth + 1)
    if (node.$ref) return inner(root.$defs?.[node.$ref.replace('#/$defs/', '')])
    const shape = fromJsonNode(node, inner)
    return 'default' in node ? { ...shape, getDefault: () => node.default } : shape
  }
  return read(root, 0)
}

function fromJsonNode(node: JsonSchema, read: (node: JsonSchema | undefined) => Shape): Shape {
  const { type, properties, required = [], anyOf = node.oneOf, allOf } = node
  if ('const' in node || node.enum) return oneOf(node.enum ?? [node.const])
  if (properties) {
    return objectOf(properties, (member, name) => ({ ...read(member), isOptional: !required.includes(name) }))
  }
  if (anyOf) return union(anyOf.map(read))
  if (Array.isArray(type)) return union(type.map((each) => read({ ...node, type: each })))
  if (type === undefined) return allOf ? intersection(allOf.map(read)) : UNKNOWN
  if (type === 'array') return { type: 'list', item: read(node.items) }
  if (type !== 'string') return plain(type === 'integer' ? 'number' : type)
  const format = node.writeOnly ? 'password' : node.format
  // A library may describe its files and dates by the strings that stand for them in JSON.
  if (format === 'binary' || format === 'date-time') return UNKNOWN
  return { type, format, needsText: Boolean(node.minLength) || format === 'email' || format === 'uri' }
}
