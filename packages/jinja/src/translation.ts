// The gettext functions, in Jinja's new style: they format their message, and escape what is put into it.
import { checkOptions, type OptionNames } from '@ampoule/toolkit'
import { builtins, type CallSite, call, invocable, type TemplateFunction } from './runtime/calls.js'
import { markIf, toText } from './runtime/printing.js'
import { percentFormat } from './runtime/string-format.js'
import { type Dict, expectNumber, expectText, isUndefined } from './runtime/values.js'
import type { Token } from './syntax/lexer.js'
import type { Node, NodeNamed } from './syntax/nodes.js'

/** The functions that look up translations. Each returns its message with the `%(name)s` fields still in it. */
export interface GettextCallables {
  gettext: (message: string) => string
  /** By default, `gettext` of the singular for 1 and of the plural for any other count. */
  ngettext?: ((singular: string, plural: string, count: number) => string) | undefined
  /** By default, `gettext` without the context. */
  pgettext?: ((context: string, message: string) => string) | undefined
  /** By default, `ngettext` without the context. */
  npgettext?: ((context: string, singular: string, plural: string, count: number) => string) | undefined
  /** Only Jinja's new style exists. */
  newstyle?: true | undefined
}

const CALLABLE_NAMES: OptionNames<GettextCallables> = {
  gettext: true,
  ngettext: true,
  pgettext: true,
  npgettext: true,
  newstyle: true,
}

function checkCallables(callables: GettextCallables): void {
  checkOptions('installGettextCallables', callables, CALLABLE_NAMES)
  for (const name of ['gettext', 'ngettext', 'pgettext', 'npgettext'] as const) {
    if (typeof callables[name] === 'function' || (name !== 'gettext' && callables[name] === undefined))
      continue
    throw new TypeError(`installGettextCallables needs a function as ${name}.`)
  }
  if ((callables.newstyle as unknown) === false) {
    throw new TypeError("Only Jinja's new style of gettext is supported: write _('Hi %(name)s', name=name).")
  }
}

/** The globals `gettext`, `ngettext`, `pgettext` and `npgettext`, which translate with `callables`. */
export function gettextGlobals(callables: GettextCallables): Record<string, TemplateFunction> {
  checkCallables(callables)
  const gettext = callables.gettext.bind(callables)
  const ngettext: NonNullable<GettextCallables['ngettext']> =
    callables.ngettext?.bind(callables) ??
    ((singular, plural, count) => gettext(count === 1 ? singular : plural))
  const pgettext: NonNullable<GettextCallables['pgettext']> =
    callables.pgettext?.bind(callables) ?? ((_, message) => gettext(message))
  const npgettext: NonNullable<GettextCallables['npgettext']> =
    callables.npgettext?.bind(callables) ?? ((_, ...rest) => ngettext(...rest))
  const countOf = (num: unknown): number => expectNumber(num, 'The count of a plural message')

  // The parameters have names that no field of a message is likely to have, so that those reach `kwargs`.
  return builtins({
    'gettext(__message, **kwargs)'(message: unknown, values: Dict) {
      return format(this, gettext(toText(message)), values)
    },
    'ngettext(__singular, __plural, __num, **kwargs)'(
      singular: unknown,
      plural: unknown,
      num: unknown,
      values: Dict,
    ) {
      return format(this, ngettext(toText(singular), toText(plural), countOf(num)), { num, ...values })
    },
    'pgettext(__context, __message, **kwargs)'(context: unknown, message: unknown, values: Dict) {
      return format(this, pgettext(toText(context), toText(message)), { context, ...values })
    },
    'npgettext(__context, __singular, __plural, __num, **kwargs)'(
      context: unknown,
      singular: unknown,
      plural: unknown,
      num: unknown,
      values: Dict,
    ) {
      const translated = npgettext(toText(context), toText(singular), toText(plural), countOf(num))
      return format(this, translated, { context, num, ...values })
    },
  })
}

function format(site: CallSite, translated: unknown, values: Dict): unknown {
  return percentFormat(markIf(site.autoescape, expectText(translated, 'A translation')), values)
}

const UNTRANSLATED = gettextGlobals({ gettext: (message) => message })

/** The globals of an environment in which nothing is translated. `_` is whatever `gettext` is at the time. */
export const GETTEXT_GLOBALS: Readonly<Record<string, TemplateFunction>> = {
  ...UNTRANSLATED,
  _: invocable((site, args, keywords) => {
    const own = site.context?.data.gettext
    const gettext = isUndefined(own) ? site.context?.global('gettext') : own
    return call(gettext ?? UNTRANSLATED.gettext, 'gettext', site, args, keywords)
  }),
}

/** A message that a template asks to have translated. */
export interface ExtractedMessage {
  /** Counted from 1. */
  line: number
  /** The function that is called. A `trans` tag counts as the one that it stands for. */
  function: '_' | 'gettext' | 'ngettext' | 'pgettext' | 'npgettext'
  context?: string
  message: string
  plural?: string
  /** The comment for translators that came before it, if any, without its tag. */
  comments: string[]
}

/** What each function's first arguments are. */
const MESSAGE_PARTS = new Map<string, readonly ('context' | 'message' | 'plural')[]>([
  ['_', ['message']],
  ['gettext', ['message']],
  ['ngettext', ['message', 'plural']],
  ['pgettext', ['context', 'message']],
  ['npgettext', ['context', 'message', 'plural']],
])

/** The messages in `tree` that are written out, and not worked out while rendering, in the order of their lines. */
export function extractMessages(
  tree: Node,
  comments: readonly Token[],
  commentTags: readonly string[],
): ExtractedMessage[] {
  const messages = [...callsIn(tree)].flatMap((node) => messageOf(node) ?? []).sort((a, b) => a.line - b.line)
  for (const comment of comments) {
    const text = comment.value.trim()
    const tag = commentTags.find((candidate) => text.startsWith(candidate))
    if (tag === undefined) continue
    messages.find(({ line }) => line >= comment.line)?.comments.push(text.slice(tag.length).trim())
  }
  return messages
}

/** Every call in a part of the syntax tree. */
function* callsIn(part: unknown): Iterable<NodeNamed<'Call'>> {
  if (typeof part !== 'object' || part === null) return
  if ((part as Node).type === 'Call') yield part as NodeNamed<'Call'>
  for (const child of Object.values(part)) yield* callsIn(child)
}

function messageOf({ callee, args, line }: NodeNamed<'Call'>): ExtractedMessage | undefined {
  const name = callee.type === 'Name' ? callee.value : ''
  const parts = MESSAGE_PARTS.get(name)
  if (!parts) return undefined
  const found: ExtractedMessage = {
    line,
    function: name as ExtractedMessage['function'],
    message: '',
    comments: [],
  }
  for (const [index, part] of parts.entries()) {
    const node = args[index]?.kind === 'positional' ? args[index].value : undefined
    if (node?.type !== 'Literal' || typeof node.value !== 'string') return undefined
    found[part] = node.value
  }
  return found
}
