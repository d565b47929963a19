import { isDeepStrictEqual } from 'node:util'
import { COMPONENT, mapRefs, namedSchemasIn } from './json-schema.js'
import type { JsonSchema } from './types.js'

/** A schema that needs a name in the document. */
interface Definition {
  /** What its own schema's references know it by. */
  pointer: string
  stem: string
  schema: JsonSchema
  /** Goes up until the name is free, or is that of an equal schema. */
  number: number
}

/** A document's named schemas. A library's references start at its own schema, and here must start at the document. */
export class Components {
  readonly schemas: Record<string, JsonSchema> = Object.create(null)

  /** Takes in the definitions of `given`, and gives the schema to use in its place. `hint` names what has no name. */
  adopt(given: JsonSchema, hint: string): JsonSchema {
    const { $schema, $id, $defs, definitions, ...root } = given
    const named = [...definitionsIn('$defs', $defs, hint), ...definitionsIn('definitions', definitions, hint)]
    const rootDefinition = { pointer: '#', stem: stemOf(hint, hint), schema: root, number: 1 }
    const all = [...named, rootDefinition]
    const targetOf = (ref: string): Definition | undefined =>
      all.find(({ pointer }) => `${decoded(ref)}/`.startsWith(`${pointer}/`))

    let isRecursive = false
    const relink = (schema: JsonSchema): JsonSchema =>
      mapRefs(schema, (ref) => {
        const target = targetOf(ref)
        isRecursive ||= target === rootDefinition
        return target ? COMPONENT + nameOf(target) + decoded(ref).slice(target.pointer.length) : ref
      })
    for (const { schema } of all) relink(schema)

    this.#add(isRecursive ? all : named, relink)
    return isRecursive ? { $ref: COMPONENT + nameOf(rootDefinition) } : relink(root)
  }

  #add(definitions: Definition[], relink: (schema: JsonSchema) => JsonSchema): void {
    const clashes = (definition: Definition, index: number): boolean => {
      const name = nameOf(definition)
      if (definitions.slice(0, index).some((other) => nameOf(other) === name)) return true
      return name in this.schemas && !isDeepStrictEqual(this.schemas[name], relink(definition.schema))
    }
    // A new name changes the schemas that refer to it, and those may then clash in their turn.
    for (let found = definitions.filter(clashes); found.length > 0; found = definitions.filter(clashes)) {
      for (const definition of innermost(found)) definition.number++
    }
    for (const definition of definitions) this.schemas[nameOf(definition)] = relink(definition.schema)
  }
}

/** Those that refer to none of the others, whose names must be settled first. In a cycle, that is all of them. */
function innermost(definitions: Definition[]): Definition[] {
  const refersTo = ({ schema }: Definition, { pointer }: Definition): boolean =>
    JSON.stringify(schema).includes(`"$ref":${JSON.stringify(pointer)}`)
  const leaves = definitions.filter(
    (one) => !definitions.some((other) => other !== one && refersTo(one, other)),
  )
  return leaves.length > 0 ? leaves : definitions
}

function definitionsIn(keyword: string, value: unknown, hint: string): Definition[] {
  return namedSchemasIn(value).map(([name, { $id, $schema, ...schema }]) => ({
    pointer: `#/${keyword}/${name.replaceAll('~', '~0').replaceAll('/', '~1')}`,
    stem: stemOf(name, hint),
    schema,
    number: 1,
  }))
}

/** A library's own numbering says nothing to a reader. */
function stemOf(name: string, hint: string): string {
  return (/^(?:__schema)?\d*$/.test(name) ? `${hint}Part` : name).replace(/[^\w.-]+/g, '_')
}

function nameOf({ stem, number }: Definition): string {
  return number === 1 ? stem : `${stem}${number}`
}

/** References should be percent-encoded, and not every library's are. */
function decoded(ref: string): string {
  try {
    return decodeURIComponent(ref)
  } catch {
    return ref
  }
}
