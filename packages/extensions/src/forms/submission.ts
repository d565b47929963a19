// Runs a schema on a submitted form. Fields of a known type are converted once. For a field of an unknown type, the
// schema is asked: while it refuses the field's type, the next reading of the field's text is tried.
import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { MultiDict } from 'ampoule/toolkit'
import type { Converter, Sent } from './conversion.js'
import { chooseBranches, namesIn, type Shape, shapeAt, UNKNOWN } from './shape.js'

type Issue = StandardSchemaV1.Issue
type Outcome = StandardSchemaV1.Result<unknown>

/** A field of an unknown type, and the readings of it that have not been tried. */
interface Trial {
  readings: (() => unknown)[]
  /** The reading that is being tried. */
  position: number
  /** The reading to report on if the schema takes none. */
  fallback: number
  isEmpty: boolean
  isSettled: boolean
}

/** The client chooses how many fields there are, so both the rounds of trials and the fields in them are limited. */
const MAX_ROUNDS = 40
const MAX_FIELDS_TRIED = 30_000

/** The field that an issue is about, or `undefined` if it is about the whole form. */
export function fieldOf({ path }: Issue, root: Shape): string | undefined {
  const names: string[] = []
  let shape: Shape | undefined = root
  for (const segment of path ?? []) {
    const name = String(typeof segment === 'object' ? segment.key : segment)
    names.push(name)
    shape = shape?.members?.get(name)
    if (shape?.type !== 'object') break
  }
  return names.length === 0 ? undefined : names.join('.')
}

/** The fields of a form that was sent, on their way through a schema. */
export class Submission {
  readonly #schema: StandardSchemaV1
  readonly #shape: Shape
  readonly #sent: MultiDict<Sent>
  readonly #converter: Converter
  /** The value of each field by its name, dots included. */
  readonly #values = new Map<string, unknown>()
  readonly #trials = new Map<string, Trial>()
  /** Boxes and lists that were not sent, and that only some branches of a union have. A strict branch would refuse them. */
  readonly #conditional = new Map<string, unknown>()

  constructor(schema: StandardSchemaV1, shape: Shape, sent: MultiDict<Sent>, converter: Converter) {
    this.#schema = schema
    this.#shape = chooseBranches(shape, (name) => sent.getAll(name).at(-1))
    this.#sent = sent
    this.#converter = converter
  }

  /** The schema's result. */
  async validate(): Promise<Outcome> {
    for (const name of new Set([...namesIn(this.#shape, ''), ...this.#sent.keys()])) await this.#add(name)
    let outcome = await this.#addConditional(await this.#firstRun())
    const rounds = Math.min(MAX_ROUNDS, MAX_FIELDS_TRIED / Math.max(this.#values.size, 1))
    for (let round = 0; outcome.issues && round < rounds; round++) {
      const changed = await this.#tryNextReadings(outcome.issues)
      if (changed.length === 0) break
      try {
        outcome = await this.#run(this.#values)
      } catch {
        // The schema's own code can't take one of the new readings.
        for (const name of changed) await this.#giveUp(name)
        outcome = await this.#run(this.#values)
      }
    }
    return outcome
  }

  async #add(name: string): Promise<void> {
    const shape = shapeAt(this.#shape, name) ?? UNKNOWN
    const sent = this.#sent.getAll(name)
    const isKnown = shape.type !== 'unknown' && !(shape.item?.type === 'unknown' && sent.some(Boolean))
    if (isKnown) {
      const value = await this.#converter.convert(sent, shape)
      const isHeldBack = shape.isConditional && sent.length === 0 && value !== undefined
      if (isHeldBack) this.#conditional.set(name, value)
      else this.#values.set(name, value)
      return
    }
    const all = this.#converter.readings(sent)
    // The second half of the readings of one value are lists.
    const readings = shape.type === 'list' && sent.length === 1 ? all.slice(all.length / 2) : all
    const isEmpty = !sent.some(Boolean)
    // A blank field that is required is reported on as '', for which schemas have their better messages.
    this.#trials.set(name, {
      readings,
      position: 0,
      fallback: isEmpty && sent.length > 0 ? 1 : 0,
      isEmpty,
      isSettled: false,
    })
    this.#values.set(name, await readings[0]?.())
  }

  /** Runs the schema with blank fields absent. If it throws, as one written by hand may, it is run with them as ''. */
  async #firstRun(): Promise<Outcome> {
    try {
      return await this.#run(this.#values)
    } catch (error) {
      const blank = [...this.#trials].filter(([, { fallback }]) => fallback > 0)
      if (blank.length === 0) throw error
      for (const [name] of blank) await this.#giveUp(name)
      return this.#run(this.#values)
    }
  }

  /** If the form was refused without its conditional fields, adds them unless that makes more issues. */
  async #addConditional(outcome: Outcome): Promise<Outcome> {
    if (!outcome.issues || this.#conditional.size === 0) return outcome
    const withThem = await this.#run(new Map([...this.#values, ...this.#conditional]))
    if ((withThem.issues?.length ?? 0) > outcome.issues.length) return outcome
    for (const [name, value] of this.#conditional) this.#values.set(name, value)
    return withThem
  }

  /** Moves each field whose type the schema refused to its next reading, and gives their names. */
  async #tryNextReadings(issues: readonly Issue[]): Promise<string[]> {
    const refused = this.#byField(issues)
    // A box that was not sent is known only from its issue.
    for (const name of refused.keys())
      if (!this.#values.has(name) && !shapeAt(this.#shape, name)) await this.#add(name)
    const open = [...refused.keys()].filter((name) => this.#trials.get(name)?.isSettled === false)
    if (open.length === 0) return []
    const typeIssues = await this.#issuesForWrongType(open)
    const changed: string[] = []
    for (const name of open) {
      const trial = this.#trials.get(name) as Trial
      const typeIssue = typeIssues.get(name)
      // Another reading is tried only if the schema refuses the type itself. Otherwise a schema that only checks the
      // length of a text could be given a number, and let it pass.
      const isAboutType =
        typeIssue !== undefined && (trial.isEmpty || isSameComplaint(typeIssue, refused.get(name) as Issue))
      if (!isAboutType && !trial.isEmpty) {
        trial.isSettled = true
        continue
      }
      const next = isAboutType ? trial.readings[++trial.position] : undefined
      if (next) this.#values.set(name, await next())
      else await this.#giveUp(name)
      changed.push(name)
    }
    return changed
  }

  async #giveUp(name: string): Promise<void> {
    const trial = this.#trials.get(name) as Trial
    trial.isSettled = true
    this.#values.set(name, await trial.readings[trial.fallback]?.())
  }

  /** What the schema says when the fields `names` hold a type that no form has. */
  async #issuesForWrongType(names: readonly string[]): Promise<Map<string, Issue>> {
    const values = new Map(this.#values)
    for (const name of names) values.set(name, Array.isArray(values.get(name)) ? [{}] : {})
    try {
      return this.#byField((await this.#run(values)).issues ?? [])
    } catch {
      return new Map()
    }
  }

  /** The first issue of each field. */
  #byField(issues: readonly Issue[]): Map<string, Issue> {
    const found = new Map<string, Issue>()
    for (const issue of issues) {
      const name = fieldOf(issue, this.#shape)
      if (name !== undefined && !found.has(name)) found.set(name, issue)
    }
    return found
  }

  async #run(values: ReadonlyMap<string, unknown>): Promise<Outcome> {
    const undeclared = [...values].filter(([name]) => !shapeAt(this.#shape, name))
    return this.#schema['~standard'].validate(this.#toObject(this.#shape, '', values, undeclared))
  }

  #toObject(
    shape: Shape,
    prefix: string,
    values: ReadonlyMap<string, unknown>,
    entries: [string, unknown][],
  ): object {
    for (const [name, member] of shape.members ?? []) {
      const path = prefix + name
      if (member.type !== 'object') entries.push([name, values.get(path)])
      else if (!mayBeLeftOut(member) || namesIn(member, path).some((each) => this.#sent.get(each)))
        entries.push([name, this.#toObject(member, `${path}.`, values, [])])
      else if (!member.isOptional) entries.push([name, null])
    }
    const object = Object.fromEntries(entries.filter(([, value]) => value !== undefined))
    // A field such as `constructor` must be absent when it is, and not inherited.
    return entries.some(([name]) => name in Object.prototype) ? Object.setPrototypeOf(object, null) : object
  }
}

/** Whether a nested object of which nothing was sent is left out. Its default must not tick its boxes again. */
function mayBeLeftOut(shape: Shape): boolean {
  return shape.getDefault ? !hasOnlyBoxes(shape) : Boolean(shape.isOptional || shape.isNullable)
}

function hasOnlyBoxes({ type, members }: Shape): boolean {
  return members ? [...members.values()].every(hasOnlyBoxes) : type === 'list' || type.startsWith('boolean')
}

/** Whether two issues ask for the same thing, whatever each says that it got. */
function isSameComplaint(a: Issue, b: Issue): boolean {
  const wanted = (issue: Issue): string =>
    String(('expected' in issue && issue.expected) || issue.message).split(
      /\b(?:received|was|got)\b/i,
      1,
    )[0] ?? ''
  return wanted(a) === wanted(b)
}
