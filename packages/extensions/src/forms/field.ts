// One field of a form, worked out for the macros so that they hold only markup.
import { checkOptions, type OptionNames } from 'ampoule/toolkit'
import { isTicked, toText } from './conversion.js'
import { wordsOf } from './secrets.js'
import type { Shape } from './shape.js'

/** How to show a field. Each option left out, or `null`, is worked out from the schema. */
export interface FormFieldOptions {
  /** By default, the field's name in words. */
  label?: unknown
  /** The `type` of an input, or `textarea` or `select`. With choices, `radio` and `checkbox` give a group. */
  type?: string | null | undefined
  /** A hint that is shown with the field, and read out with it. */
  help?: unknown
  /** Values, `[value, label]` pairs, or an object or `Map` of labels by value. */
  choices?: Iterable<unknown> | Readonly<Record<string, unknown>> | null | undefined
  /** More attributes of the control. `true` gives a bare attribute, `false` removes one, and `_` stands for `-`. */
  attributes?: Readonly<Record<string, unknown>> | null | undefined
}

/** All that a template needs to show one field. */
export interface FormField {
  name: string
  /** The control's id. The help has this id with `-help`, and the errors with `-errors`. */
  id: string
  label: unknown
  help: unknown
  type: string
  /** The text to show. It is empty for a password. */
  value: string
  errors: readonly string[]
  choices: { value: string; label: unknown; selected: boolean }[]
  /** Whether it is a group of radio buttons or boxes, which has a legend in the place of a label. */
  isGroup: boolean
  /** The control's attributes, for the `xmlattr` filter. In a group, they are those of each button or box. */
  attributes: Record<string, string>
}

/** What a form knows of one of its fields. */
export interface FieldState {
  name: string
  shape: Shape
  texts: readonly string[]
  errors: readonly string[]
  isSecret: boolean
  /** The name of the form's first field with an error. */
  firstError: string | undefined
}

const OPTION_NAMES: OptionNames<FormFieldOptions> = {
  label: true,
  type: true,
  help: true,
  choices: true,
  attributes: true,
}

const INPUT_TYPES: Readonly<Record<string, string>> = {
  number: 'number',
  bigint: 'number',
  boolean: 'checkbox',
  booleanText: 'checkbox',
  date: 'date',
  file: 'file',
  email: 'email',
  url: 'url',
  uri: 'url',
}

/** Combines what the form knows of a field with how the template wants it shown. */
export function toField(state: FieldState, options: FormFieldOptions): FormField {
  checkOptions('form.field', options, OPTION_NAMES)
  const { name, shape, errors } = state
  const single = shape.item ?? shape
  const offered = choicesOf(options.choices ?? (single.type === 'boolean' ? [] : (single.choices ?? [])))
  const hasChoices = offered.length > 0 || Boolean(options.choices)
  const type = options.type ?? defaultType(state, hasChoices)
  const texts = type === 'password' || type === 'file' ? [] : state.texts
  const isGroup = type === 'radio' || (type === 'checkbox' && (hasChoices || shape.type === 'list'))
  const id = String(options.attributes?.id ?? name.replace(/\s/g, '-'))
  const value = fitDate(texts.at(-1) ?? '', type)
  const help = options.help ?? undefined
  const given = Object.fromEntries(
    Object.entries(options.attributes ?? {}).map(([key, each]) => [key.replaceAll('_', '-'), each]),
  )
  const describedBy = [help && `${id}-help`, errors.length > 0 && `${id}-errors`, given['aria-describedby']]
  const attributes = {
    ...controlAttributes(state, type, isGroup, value),
    'aria-invalid': errors.length > 0 && 'true',
    // Focus makes a screen reader read the first error out, which it would not do for a page that has just loaded.
    autofocus: state.firstError === name && type !== 'hidden',
    ...given,
    ...(state.firstError !== undefined && state.firstError !== name && { autofocus: false }),
    id: !isGroup && id,
    'aria-describedby': describedBy.filter(Boolean).join(' ') || false,
  }
  const isSelected = (choice: string): boolean =>
    texts.includes(choice) ||
    (single.type === 'boolean' && texts.length > 0 && isTicked(choice) === isTicked(value))
  const choices = offered.map((choice) => ({ ...choice, selected: isSelected(choice.value) }))
  const label =
    options.label ??
    wordsOf(name)
      .join(' ')
      .replace(/^./, (letter) => letter.toUpperCase())
  return {
    name,
    id,
    label,
    help,
    type,
    value,
    errors,
    choices,
    isGroup,
    attributes: toAttributes(attributes),
  }
}

function defaultType({ shape, isSecret }: FieldState, hasChoices: boolean): string {
  if (hasChoices) return shape.type === 'list' ? 'checkbox' : 'select'
  if (isSecret) return 'password'
  const { type, format } = shape.item ?? shape
  const kind = type === 'string' ? (format ?? '') : type
  return Object.hasOwn(INPUT_TYPES, kind) ? (INPUT_TYPES[kind] as string) : 'text'
}

function controlAttributes(
  { name, shape }: FieldState,
  type: string,
  isGroup: boolean,
  value: string,
): object {
  const multiple = shape.type === 'list' && (type === 'select' || type === 'file')
  const required = type !== 'hidden' && isRequired(shape)
  if (type === 'select' || type === 'textarea') return { name, multiple, required }
  if (isGroup || type === 'file' || type === 'password') return { type, name, multiple, required }
  if (type === 'checkbox')
    return {
      type,
      name,
      value: shape.type === 'string' && shape.choices?.[0],
      checked: isTicked(value),
      required,
    }
  // Without a step, a browser refuses a number with a fraction.
  return { type, name, value, required, step: type === 'number' && shape.type !== 'bigint' && 'any' }
}

/** Whether the schema is known to refuse the field when it is left empty. */
function isRequired({ type, isOptional, isNullable, isConditional, needsText, choices }: Shape): boolean {
  if (isOptional || isNullable || isConditional) return false
  if (choices) return !choices.includes('') && !choices.includes(false)
  return type === 'string' ? needsText === true : ['number', 'bigint', 'date', 'file'].includes(type)
}

/** An input for a date shows nothing if its value has more or fewer parts than its type. */
function fitDate(text: string, type: string): string {
  if (!/^\d{4}-\d\d-\d\d(?:T|$)/.test(text)) return text
  if (type === 'date' || type === 'month') return text.slice(0, type === 'date' ? 10 : 7)
  return type === 'datetime-local' && text.length === 10 ? `${text}T00:00` : text
}

function choicesOf(given: NonNullable<FormFieldOptions['choices']>): { value: string; label: unknown }[] {
  return Array.from(Symbol.iterator in given ? given : Object.entries(given), (choice) => {
    const [value, label = value] = Array.isArray(choice) ? choice : [choice]
    return { value: typeof value === 'boolean' ? String(value) : (toText(value) ?? ''), label }
  })
}

function toAttributes(attributes: Record<string, unknown>): Record<string, string> {
  const present = Object.entries(attributes).filter(
    ([, value]) => value !== false && value !== null && value !== undefined,
  )
  return Object.fromEntries(present.map(([name, value]) => [name, value === true ? '' : String(value)]))
}
