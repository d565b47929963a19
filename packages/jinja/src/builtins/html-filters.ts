import { escapeText, Markup } from '@ampoule/toolkit'
import { builtins } from '../runtime/calls.js'
import { pairsOf, toList } from '../runtime/collections.js'
import { entriesOf } from '../runtime/dicts.js'
import { markIf, toHtml, toText } from '../runtime/printing.js'
import {
  expectCount,
  expectInteger,
  fail,
  isAbsent,
  isMapping,
  isSafe,
  isText,
  isTruthy,
  isUndefined,
  kindOf,
} from '../runtime/values.js'
import { writeJson } from './json.js'
import { linkUrls } from './links.js'

/** Jinja's filters that escape, or that write HTML, URLs and JSON. */
export const HTML_FILTERS = builtins({
  'safe(value)': (value: unknown) => new Markup(unescapedHtml(value)),
  'escape(s)': (value: unknown) => new Markup(toHtml(value)),
  'forceescape(value)': (value: unknown) => new Markup(escapeText(unescapedHtml(value))),
  'striptags(value)': (value: unknown) => new Markup(unescapedHtml(value)).striptags(),

  'urlencode(value)'(value: unknown): string {
    if (!isMapping(value) && !Array.isArray(value)) return percentEncode(value).replaceAll('%2F', '/')
    const pairs = pairsOf(value).map((pair) => pair.map(percentEncode).join('='))
    return pairs.join('&').replaceAll('%20', '+')
  },

  'xmlattr(d, autospace?)'(attributes: unknown, autospace: unknown = true): unknown {
    if (!isMapping(attributes)) return fail(`xmlattr needs a dict, not ${kindOf(attributes)}`)
    const written = entriesOf(attributes)
      .filter(([, value]) => value !== null && !isUndefined(value))
      .map(([name, value]) => {
        if (/[\s/>=]/.test(toText(name))) fail(`${JSON.stringify(toText(name))} can't be an attribute's name`)
        return `${toHtml(name)}="${toHtml(value)}"`
      })
    return markIf(this.autoescape, (written.length > 0 && isTruthy(autospace) ? ' ' : '') + written.join(' '))
  },

  'tojson(value, indent?)'(value: unknown, indent: unknown): Markup {
    const margin =
      isAbsent(indent) || isText(indent)
        ? indent?.toString()
        : ' '.repeat(Math.max(0, expectInteger(indent, 'indent')))
    const json = writeJson(value, this.environment, margin)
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
      limit: isAbsent(limit) ? Infinity : expectCount(limit, 'trim_url_limit'),
      attributes: relAttribute + (isTruthy(target) ? ` target="${toHtml(target)}"` : ''),
      schemes: toList(schemes ?? []).map(toText),
    })
    return markIf(this.autoescape, html)
  },
})

function unescapedHtml(value: unknown): string {
  return isSafe(value) ? String(value.toHtml()) : toText(value)
}

function percentEncode(value: unknown): string {
  // A lone surrogate would make `encodeURIComponent` throw.
  const encoded = encodeURIComponent(toText(value).replace(/\p{Surrogate}/gu, '\ufffd'))
  return encoded.replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
}
