import type { StandardSchemaV1 } from '@standard-schema/spec'
import { request } from 'ampoule'
import type { LazyString } from 'ampoule/i18n'
import { checkOptions, MultiDict, type OptionNames, UnsupportedMediaType, warnOnce } from 'ampoule/toolkit'
import { Converter, type Sent, toText } from './conversion.js'
import { type FormField, type FormFieldOptions, toField } from './field.js'
import { Secrets } from './secrets.js'
import { type Shape, shapeAt, shapeOf, UNKNOWN } from './shape.js'
import { fieldOf, Submission } from './submission.js'

/** The options of `readForm`. */
export interface ReadFormOptions {
  /** What the form shows before it is submitted, such as the record that is being edited, or `request.args`. */
  initial?: object | null | undefined
  /** Fields that are never sent back to the browser, beside those whose names say that they are passwords. */
  secrets?: readonly string[] | undefined
}

/** The names of the fields of `Data`, for an editor to offer. Any other name is allowed too. */
type FieldName<Data> = (Data extends unknown ? keyof Data & string : never) | (string & {})

/** The text of each field, which for a list is an array. */
type Values<Data> = {
  [Name in keyof Data]?: NonNullable<Data[Name]> extends readonly unknown[] ? string[] : string
} & {
  [name: string]: string | string[] | undefined
}

/** What a form has whether or not it is valid. */
interface FormBase<Data> {
  /** Whether the request sent the form: whether its method is other than GET, HEAD and OPTIONS. */
  readonly submitted: boolean
  /** Each field as it was typed, or its initial value as text. Passwords and uploads are left out. */
  readonly values: Values<Data>
  /** The messages for each field that has any. */
  readonly errors: { readonly [Name in FieldName<Data>]?: string[] }
  /** The messages that are about no one field. */
  readonly formErrors: readonly string[]
  /** Adds a message to a field, or with `null` to the form as a whole. The form is then not `ok`. */
  addError(field: FieldName<Data> | null, message: string | LazyString): void
  /** All that a template needs to show the field `name`. */
  field(name: FieldName<Data>, options?: FormFieldOptions): FormField
}

/** A form that `readForm` has read. It is `ok` if it was submitted and has no errors, and `data` is then the schema's output. */
export type Form<Data = unknown> = FormBase<Data> &
  ({ readonly ok: true; readonly data: Data } | { readonly ok: false; readonly data: undefined })

const OPTION_NAMES: OptionNames<ReadFormOptions> = { initial: true, secrets: true }
const SHOWING_METHODS: readonly string[] = ['GET', 'HEAD', 'OPTIONS']
const URLENCODED = 'application/x-www-form-urlencoded'
const MULTIPART = 'multipart/form-data'
/** How many of a schema's issues are kept. A client can cause one for each of thousands of fields. */
const MAX_ISSUES = 200

/**
 * Reads the current request's form with any Standard Schema. For a GET, it gives a form that is not submitted and shows
 * `initial`. A body that is no form is a 415.
 */
export async function readForm<Schema extends StandardSchemaV1>(
  schema: Schema,
  options: ReadFormOptions = {},
): Promise<Form<StandardSchemaV1.InferOutput<Schema>>> {
  if (typeof schema?.['~standard']?.validate !== 'function') {
    throw new TypeError('readForm takes a Standard Schema. Make one with a library such as Zod or Valibot.')
  }
  checkOptions('readForm', options, OPTION_NAMES, {
    aliases: { obj: 'initial', data: 'initial', defaults: 'initial' },
  })
  const shape = shapeOf(schema)
  const submitted = !SHOWING_METHODS.includes(request.method)
  const typed = submitted
    ? await readFields(shape)
    : initialFields(toRecord(options.initial ?? {}), shape, '')
  const form = new ReadForm(
    shape,
    submitted,
    typed,
    new Secrets(shape, [options.secrets ?? []].flat(), typed),
  )
  if (submitted) {
    const sent = new MultiDict<Sent>(typed).update(await request.files())
    form.settle(await new Submission(schema, shape, sent, new Converter(request.maxMemoryLength)).validate())
  }
  return form as unknown as Form<StandardSchemaV1.InferOutput<Schema>>
}

class ReadForm {
  readonly submitted: boolean
  // These have no prototype, so that a field may have any name, `constructor` and `__proto__` included.
  readonly values: Record<string, string | string[]> = Object.create(null)
  readonly errors: Record<string, string[]> = Object.create(null)
  readonly formErrors: string[] = []
  readonly #shape: Shape
  readonly #secrets: Secrets
  /** The schema's output. It has the passwords, so it is private: logging or serializing the form leaves it out. */
  #result: { value: unknown } | undefined

  constructor(shape: Shape, submitted: boolean, typed: MultiDict, secrets: Secrets) {
    this.submitted = submitted
    this.#shape = shape
    this.#secrets = secrets
    for (const name of typed.keys()) {
      const texts = typed.getAll(name)
      const { type, choices } = shapeAt(shape, name) ?? UNKNOWN
      const mayRepeatSecret = (type === 'string' || type === 'unknown') && !choices
      if (secrets.has(name) || (mayRepeatSecret && texts.some((text) => secrets.isTyped(text)))) continue
      this.values[name] = texts.length > 1 || type === 'list' ? texts : (texts[0] as string)
    }
  }

  get ok(): boolean {
    return this.#result !== undefined && this.formErrors.length === 0 && Object.keys(this.errors).length === 0
  }

  get data(): unknown {
    return this.#result?.value
  }

  addError(field: string | null | undefined, message: string | LazyString): void {
    if (message === undefined)
      throw new TypeError('addError takes a field and a message. For the whole form, give null as the field.')
    if (field) this.errors[field] ??= []
    const messages = field ? (this.errors[field] as string[]) : this.formErrors
    if (!messages.includes(String(message))) messages.push(String(message))
  }

  field(name: string, options: FormFieldOptions = {}): FormField {
    const shape = shapeAt(this.#shape, name) ?? UNKNOWN
    const isSecret = this.#secrets.has(name)
    const showsDefault = !this.submitted && !isSecret && !(name in this.values)
    const texts = showsDefault ? textsOf(shape.getDefault?.()) : [this.values[name] ?? []].flat()
    const [firstError] = Object.keys(this.errors)
    return toField({ name, shape, texts, errors: this.errors[name] ?? [], isSecret, firstError }, options)
  }

  toJSON(): object {
    return { ...this, ok: this.ok }
  }

  /** Takes the schema's result. */
  settle(outcome: StandardSchemaV1.Result<unknown>): void {
    if (!outcome.issues) {
      this.#result = outcome
      return
    }
    for (const issue of Array.from(outcome.issues).slice(0, MAX_ISSUES))
      this.addError(fieldOf(issue, this.#shape), this.#secrets.hideIn(String(issue.message)))
  }
}

async function readFields(shape: Shape): Promise<MultiDict> {
  const { mimetype } = request
  // Such a body would be read as a form with every box unticked.
  if (request.hasBody && mimetype !== URLENCODED && mimetype !== MULTIPART) {
    const actual = mimetype ? `is ${JSON.stringify(mimetype)}` : 'is missing'
    throw new UnsupportedMediaType(`The Content-Type must be that of a form, but it ${actual}.`)
  }
  const fields = await request.form()
  for (const [name, member] of mimetype === URLENCODED ? (shape.members ?? []) : []) {
    if ((member.item ?? member).type === 'file' && fields.get(name))
      warnOnce(`The upload '${name}' came as text, not as a file: give its form enctype="${MULTIPART}".`)
  }
  return fields
}

/** An object with the entries of a collection as its properties. Any other object is given back as it is. */
function toRecord(initial: object): object {
  if (initial instanceof Map) return Object.fromEntries(initial)
  if (!(initial instanceof MultiDict || initial instanceof URLSearchParams)) return initial
  return Object.fromEntries(Array.from(initial.keys(), (name) => [name, initial.getAll(name)]))
}

/** The app's initial values as the fields that a browser would send for them. */
function initialFields(initial: object, { members }: Shape, prefix: string): MultiDict {
  const fields = new MultiDict()
  // By the schema's names, so that a record's other columns stay out, and its getters are read.
  for (const name of members?.keys() ?? Object.keys(initial)) {
    if (name in Object.prototype && !Object.hasOwn(initial, name)) continue
    const value: unknown = Reflect.get(initial, name)
    const member = members?.get(name)
    if (member?.type === 'object') fields.update(initialFields(Object(value), member, `${prefix}${name}.`))
    // An empty text keeps the schema's default from ticking a box that the record has unticked.
    else if (member?.getDefault && value !== undefined && textsOf(value).length === 0)
      fields.append(prefix + name, '')
    else for (const text of textsOf(value)) fields.append(prefix + name, text)
  }
  return fields
}

function textsOf(value: unknown): string[] {
  return (value instanceof Set ? [...value] : [value].flat()).flatMap((each) => toText(each) ?? [])
}
