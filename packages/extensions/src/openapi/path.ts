import type { Route } from 'ampoule'
import {
  AnyConverter,
  type BaseConverter,
  IntegerConverter,
  NumberConverter,
  PathConverter,
  StringConverter,
  UuidConverter,
} from 'ampoule/toolkit'
import type { JsonSchema, Parameter } from './types.js'

/** A route's rule as an OpenAPI path, such as `/post/{id}`. */
export function templateOf({ parts }: Route): string {
  const escaped = (text: string): string => encodeURI(text).replace(/[?#]/g, encodeURIComponent)
  return parts.map((part) => (part.type === 'literal' ? escaped(part.text) : `{${part.name}}`)).join('')
}

/** The variables of a route's rule, under the names that `template` has for them. */
export function pathParametersOf({ parts, converters }: Route, template: string): Parameter[] {
  const names = Array.from(template.matchAll(/\{(\w+)\}/g), ([, name]) => name)
  return parts
    .filter((part) => part.type === 'variable')
    .map(({ name }, index) => ({
      name: names[index] ?? name,
      in: 'path',
      required: true,
      schema: schemaOf(converters[name]),
    }))
}

function schemaOf(converter: BaseConverter | undefined): JsonSchema {
  if (converter instanceof NumberConverter) {
    const type = converter instanceof IntegerConverter ? 'integer' : 'number'
    return { type, minimum: converter.min ?? (converter.signed ? undefined : 0), maximum: converter.max }
  }
  if (converter instanceof UuidConverter) return { type: 'string', format: 'uuid' }
  if (converter instanceof AnyConverter) return { type: 'string', enum: converter.items }
  if (converter instanceof StringConverter) {
    const { minLength, maxLength } = converter
    return { type: 'string', minLength: minLength === 1 ? undefined : minLength, maxLength }
  }
  if (converter === undefined || converter instanceof PathConverter) return { type: 'string' }
  return { type: 'string', pattern: patternOf(converter.regex) }
}

/** A pattern has no flags, so a regex that depends on them is left unsaid. */
function patternOf(regex: string | RegExp): string | undefined {
  if (typeof regex === 'string') return `^(?:${regex})$`
  return /[isv]/.test(regex.flags) ? undefined : patternOf(regex.source)
}
