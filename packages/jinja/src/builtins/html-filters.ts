import { escapeText, Markup } from '@ampoule/toolkit'
import { loadEntities } from '../libraries.js'
import { builtins } from '../runtime/calls.js'
import { entriesOf, pairsOf, toList } from '../runtime/collections.js'
import { unboxed } from '../runtime/numbers.js'
import { markIf, toHtml, toText } from '../runtime/printing.js'
import {
  expectInteger,
  fail,
  isAbsent,
  isDict,
  isMapLike,
  isMapping,
  isObject,
  isSafe,
  isText,
  isTruthy,
  kindOf,
  refusePromise,
} from '../runtime/values.js'
import { linkUrls } from './links.js'

/** Jinja's filters that escape, or that write HTML, URLs and JSON. */
export const HTML_FILTERS = builtins({
  'safe(value)': (value: unknown) => new Markup(unescapedHtml(value)),
  'escape(s)': (value: unknown) => new Markup(toHtml(value)),
  'forceescape(value)': (value: unknown) => new Markup(escapeText(unescapedHtml(value))),
  'striptags(value)': (value: unknown) => stripTags(unescapedHtml(value)),

  'urlencode(value)'(value: unknown): string {
    if (!isMapping(value) && !Array.isArray(value)) return percentEncode(value).replaceAll('%2F', '/')
    const pairs = pairsOf(value).map((pair) => pair.map(percentEncode).join('='))
    return pairs.join('&').replaceAll('%20', '+')
  },

  'xmlattr(d, autospace?)'(attributes: unknown, autospace: unknown = true): unknown {
    if (!isMapping(attributes)) return fail(`xmlattr needs a dict, not ${kindOf(attributes)}`)
    const written = entriesOf(attributes)
      .filter(([, value]) => !isAbsent(value))
      .map(([name, value]) => {
        if (/[\s/>=]/.test(toText(name))) fail(`${JSON.stringify(toText(name))} can't be an attribute's name`)
        return `${toHtml(name)}="${toHtml(value)}"`
      })
    return markIf(this.autoescape, (written.length > 0 && isTruthy(autospace) ? ' ' : '') + written.join(' '))
  },

  'tojson(value, indent?)'(value: unknown, indent: unknown): Markup {
    if (value === undefined) fail("An undefined value can't be written as JSON")
    const data = jsonData(value, [])
    const compact = this.environment ? this.environment.dumpJson(data) : JSON.stringify(data)
    const margin = isAbsent(indent) || isText(indent) ? indent?.toString() : expectInteger(indent, 'indent')
    const json = margin === undefined ? compact : JSON.stringify(JSON.parse(compact), null, margin)
    // With these escaped, it can't end a script element or an attribute in single quotes.
    const hex = (character: string): string => character.charCodeAt(0).toString(16).padStart(4, '0')
    return new Markup(json.replace(/[<>&'\u2028\u2029]/g, (character) => `\\u${hex(character)}`))
  },

  'urlize(value, trim_url_limit?, nofollow?, target?, rel?, extra_schemes?)'(
    value: unknown,
    limit: unknown,
    nofollow: unknown,
    target: unknown,
    rel: unknown,
    schemes: unknown,
  ): unknown {
    const relations = [
      ...(toText(rel).match(/\S+/g) ?? []),
      'noopener',
      ...(isTruthy(nofollow) ? ['nofollow'] : []),
    ]
    const relAttribute = ` rel="${escapeText([...new Set(relations)].sort().join(' '))}"`
    const html = linkUrls(toHtml(value), {
      limit: isAbsent(limit) ? Infinity : expectInteger(limit, 'trim_url_limit'),
      attributes: relAttribute + (isTruthy(target) ? ` target="${toHtml(target)}"` : ''),
      schemes: toList(schemes ?? []).map(toText),
    })
    return markIf(this.autoescape, html)
  },
})

function unescapedHtml(value: unknown): string {
  return isSafe(value) ? String(value.toHtml()) : toText(value)
}

/** Turns character references into the characters. */
export function unescapeHtml(html: string): string {
  return html.includes('&') ? loadEntities().decodeHTML(html) : html
}

/** The text of `html`: without comments and tags, its white space collapsed and its references decoded. */
export function stripTags(html: string): string {
  const text = withoutSpans(withoutSpans(html, '<!--', '-->'), '<', '>')
  return unescapeHtml(text.replace(/\s+/g, ' ').trim())
}

/** A pattern would take quadratic time on text with many openers and no closer. */
function withoutSpans(text: string, opener: string, closer: string): string {
  let kept = ''
  let position = 0
  for (;;) {
    const start = text.indexOf(opener, position)
    const end = start === -1 ? -1 : text.indexOf(closer, start)
    if (end === -1) return kept + text.slice(position)
    kept += text.slice(position, start)
    position = end + closer.length
  }
}

function percentEncode(value: unknown): string {
  // A lone surrogate would make `encodeURIComponent` throw.
  const encoded = encodeURIComponent(toText(value).replace(/\p{Surrogate}/gu, '\ufffd'))
  return encoded.replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
}

/** `value` with maps as objects and sets as arrays, which JSON would otherwise write as `{}`. */
function jsonData(value: unknown, enclosing: readonly unknown[]): unknown {
  if (typeof value === 'function') fail("A function can't be written as JSON")
  refusePromise(value)
  if (!isObject(value) || typeof value.toJSON === 'function') return value
  if (enclosing.includes(value)) fail("A value that contains itself can't be written as JSON")
  const path = [...enclosing, value]
  const inner = (item: unknown): unknown => (isObject(item) ? jsonData(item, path) : item)
  if (Array.isArray(value) || value instanceof Set) return Array.from(value, inner)
  if (!isMapLike(value) && !isDict(value)) return unboxed(value)
  return Object.fromEntries(entriesOf(value).map(([key, item]) => [key, inner(item)]))
}
