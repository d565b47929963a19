import { Markup } from 'ampoule'
import { componentOf, isSchema, type Property, propertiesOf, schemasIn } from '../json-schema.js'
import type { JsonSchema } from '../types.js'

const { html } = Markup

/** The keywords that are shown beside a field, with their labels. */
const LIMITS = {
  minimum: '≥',
  exclusiveMinimum: '>',
  maximum: '≤',
  exclusiveMaximum: '<',
  multipleOf: 'multiple of',
  minLength: 'min length',
  maxLength: 'max length',
  minItems: 'min items',
  maxItems: 'max items',
  pattern: 'matches',
  default: 'default',
}

/** The pieces of HTML in `parts`, one after another. */
export function joined(parts: Iterable<unknown>, separator = ''): Markup {
  return new Markup(separator).join(parts)
}

/** Text as paragraphs, with what is between backticks as code. */
export function prose(text: unknown): Markup {
  if (typeof text !== 'string' || text === '') return html``
  const inline = (paragraph: string): Markup =>
    joined(
      paragraph.split(/`([^`]+)`/).map((piece, index) => (index % 2 ? html`<code>${piece}</code>` : piece)),
    )
  return joined(text.split(/\n{2,}/).map((paragraph) => html`<p>${inline(paragraph)}</p>`))
}

/** A whole schema: its type, and then its fields. A component is a link, and its fields are shown only at the top. */
export function schemaView(schema: JsonSchema, components: Record<string, JsonSchema>): Markup {
  const element = isSchema(schema.items) ? schema.items : schema
  const shown = components[componentOf(element) ?? ''] ?? element
  return html`<div class="box"><div class="field head"><span class="type">${typeOf(schema)}</span>${limitsOf(schema)}${prose(schema.description)}</div>${fieldsWithin(shown)}</div>`
}

/** A row for each field. */
export function fieldsView(fields: Property[]): Markup {
  return joined(
    fields.map(
      ({ name, required, schema }) =>
        html`<div class="field"><code class="name">${name}</code><span class="type">${typeOf(schema)}</span>${required ? html`<span class="required">required</span>` : ''}${limitsOf(schema)}${prose(schema.description)}${nested(schema)}</div>`,
    ),
  )
}

function nested(schema: JsonSchema): Markup {
  const fields = fieldsWithin(schema)
  return fields.length === 0 ? fields : html`<div class="box">${fields}</div>`
}

/** References are not followed, so a recursive schema comes to an end. */
function fieldsWithin(schema: JsonSchema): Markup {
  return isSchema(schema.items) ? fieldsWithin(schema.items) : fieldsView(propertiesOf(schema, {}))
}

function typeOf(schema: JsonSchema): Markup {
  const component = componentOf(schema)
  if (component !== undefined) return html`<a href="#schema-${component}">${component}</a>`
  const values = 'const' in schema ? [schema.const] : schema.enum
  if (Array.isArray(values))
    return joined(
      values.map((value) => JSON.stringify(value)),
      ' | ',
    )
  if (schema.anyOf ?? schema.oneOf) return joined(schemasIn(schema.anyOf ?? schema.oneOf).map(typeOf), ' | ')
  if (schema.allOf) return joined(schemasIn(schema.allOf).map(typeOf), ' &amp; ')
  if (schema.prefixItems) return html`[${joined(schemasIn(schema.prefixItems).map(typeOf), ', ')}]`
  if (isSchema(schema.items)) return html`array of ${typeOf(schema.items)}`
  if (isSchema(schema.additionalProperties) && !schema.properties) {
    return html`map of ${typeOf(schema.additionalProperties)}`
  }
  const type = [schema.type ?? 'any'].flat().join(' | ')
  return schema.format ? html`${type} (${schema.format})` : html`${type}`
}

function limitsOf(schema: JsonSchema): Markup {
  // A format says what its pattern does, and the range of safe integers is no news.
  const saysSomething = (keyword: string): boolean =>
    keyword in schema &&
    !(keyword === 'pattern' && schema.format) &&
    !(typeof schema[keyword] === 'number' && Math.abs(schema[keyword]) === Number.MAX_SAFE_INTEGER)
  return joined(
    Object.entries(LIMITS)
      .filter(([keyword]) => saysSomething(keyword))
      .map(([keyword, label]) => {
        const value = keyword === 'pattern' ? schema.pattern : JSON.stringify(schema[keyword])
        return html`<span class="limit">${label} ${value}</span>`
      }),
  )
}
