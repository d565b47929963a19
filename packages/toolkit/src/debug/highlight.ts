import { Markup } from '../http/markup.js'

const KEYWORDS = new Set(
  `as async await break case catch class const continue default delete do else export extends false finally for from
  function if implements import in instanceof interface let new null of return satisfies static super switch this throw
  true try type typeof undefined var void while yield`.split(/\s+/),
)
const CODE_TOKEN =
  /(?<comment>\/\/.*|\/\*.*?(?:\*\/|$)|^\s*\*(?:[ /].*|$))|(?<string>(?<quote>['"`])(?:\\.|(?!\k<quote>)[^\\])*\k<quote>)|(?<number>\d[\w.]*)|(?<word>[\p{L}_$][\p{L}\d_$]*)|\s+|./gsu
const TEMPLATE_TOKEN = /(?<comment>\{#.*?#\})|(?<keyword>\{%.*?%\})|(?<string>\{\{.*?\}\})|[^{]+|./gsu

/** One line of code in colour, with the token at `column` marked. It knows nothing of the lines around it. */
export function highlight(line: string, isTemplate: boolean, column?: number): Markup {
  const tokens = Array.from(line.matchAll(isTemplate ? TEMPLATE_TOKEN : CODE_TOKEN), (match) => {
    const { 0: text, index, groups = {} } = match
    const isKeyword = groups.word !== undefined && KEYWORDS.has(text) && line[index - 1] !== '.'
    const kind = isKeyword
      ? 'keyword'
      : ['comment', 'keyword', 'string', 'number'].find((name) => groups[name])
    const token = kind ? Markup.html`<span class="${kind}">${text}</span>` : text
    const isMarked = column !== undefined && index < column && column <= index + text.length
    return isMarked ? Markup.html`<mark>${token}</mark>` : token
  })
  return Markup.html`${tokens}`
}
