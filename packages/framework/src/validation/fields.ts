// A query or a form is flat: `tag=a` may mean 'a' or ['a'], and only the schema knows which.
import {
  andThen,
  FileStorage,
  type MaybePromise,
  type MultiDict,
  RequestEntityTooLarge,
} from '@ampoule/toolkit'
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec'
import { pathOf } from './error.js'

type Outcome = StandardSchemaV1.Result<unknown>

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

/** A library that stops at its first issue needs a run for each field, and the client chooses how many there are. */
const MAX_RUNS = 16

/** The fields of a query or a form, in the shape that a schema wants them. */
export class Fields {
  readonly #values = new Map<string, unknown>()
  readonly #maxMemoryLength: number
  #bytesInMemory = 0
  #runs = 0

  /** A key that is repeated, or among `lists`, has an array of its values. */
  constructor(pairs: MultiDict<unknown>, lists: ReadonlySet<string>, maxMemoryLength: number) {
    this.#maxMemoryLength = maxMemoryLength
    for (const key of pairs.keys()) {
      const values = pairs.getAll(key)
      this.#values.set(key, values.length > 1 || lists.has(key) ? values : values[0])
    }
  }

  /** Runs `schema`. Where it asks for an array or a `File` that a field can be made into, it is run again. */
  validate(schema: StandardSchemaV1): MaybePromise<Outcome> {
    return andThen(schema['~standard'].validate(Object.fromEntries(this.#values)), (outcome) => {
      if (!outcome.issues || ++this.#runs === MAX_RUNS) return outcome
      const lone = keysWanting(outcome.issues, /array|tuple/i, 1).filter((key) => this.#isLone(key))
      const uploads = keysWanting(outcome.issues, /^(?:file|blob)$/i, 2).filter((key) => this.#isUpload(key))
      if (lone.length === 0 && uploads.length === 0) return outcome
      for (const key of lone) this.#values.set(key, [this.#values.get(key)])
      return uploads.length === 0
        ? this.validate(schema)
        : this.#load(uploads).then(() => this.validate(schema))
    })
  }

  #isLone(key: string): boolean {
    return this.#values.has(key) && !Array.isArray(this.#values.get(key))
  }

  #isUpload(key: string): boolean {
    return [this.#values.get(key)].flat().some((value) => value instanceof FileStorage)
  }

  async #load(keys: string[]): Promise<void> {
    for (const key of keys) {
      const given = this.#values.get(key)
      const loaded: unknown[] = []
      for (const value of [given].flat()) {
        loaded.push(value instanceof FileStorage ? await this.#toFile(value) : value)
      }
      this.#values.set(key, Array.isArray(given) ? loaded : loaded[0])
    }
  }

  async #toFile(upload: FileStorage): Promise<File> {
    this.#bytesInMemory += upload.size
    if (this.#bytesInMemory > this.#maxMemoryLength) {
      throw new RequestEntityTooLarge(
        `The uploaded files are over the limit of ${this.#maxMemoryLength} bytes.`,
      )
    }
    return new File([await upload.bytes()], upload.filename, { type: upload.mimetype })
  }
}

/** The keys whose issues, at most `depth` levels down, ask for a type that `type` matches. */
function keysWanting(issues: readonly StandardSchemaV1.Issue[], type: RegExp, depth: number): string[] {
  const keys = new Set<string>()
  for (const issue of issues) {
    const path = pathOf(issue)
    if (path.length > 0 && path.length <= depth && type.test(expectationOf(issue))) keys.add(String(path[0]))
  }
  return [...keys]
}

/** The standard has only a message, but most libraries add `expected`. Quoted text is a value and not a type. */
function expectationOf(issue: StandardSchemaV1.Issue): string {
  return String('expected' in issue ? issue.expected : issue.message).replace(/"[^"]*"/g, '')
}

/** The fields that an object schema plainly declares as arrays. Others are found from its issues. */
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
