import { Markup } from '../http/markup.js'
import type { Fields, RequestSummary } from './masking.js'
import { SCRIPT } from './page-script.js'
import { STYLE } from './page-style.js'
import { type ErrorReport, type Frame, foldFrames, placeOf } from './report.js'
import { countFrames } from './text.js'

const KEYWORDS = new Set(
  `as async await break case catch class const continue default delete do else export extends false finally for from
  function if implements import in instanceof interface let new null of return satisfies static super switch this throw
  true try type typeof undefined var void while yield`.split(/\s+/),
)
const CODE_TOKEN =
  /(?<comment>\/\/.*|\/\*.*?(?:\*\/|$)|^\s*\*(?:[ /].*|$))|(?<string>(?<quote>['"`])(?:\\.|(?!\k<quote>)[^\\])*\k<quote>)|(?<number>\d[\w.]*)|(?<word>[\p{L}_$][\p{L}\d_$]*)|\s+|./gsu
const TEMPLATE_TOKEN = /(?<comment>\{#.*?#\})|(?<keyword>\{%.*?%\})|(?<string>\{\{.*?\}\})|[^{]+|./gsu

/** What the page needs to offer the console. */
export interface ConsoleOffer {
  /** The id under which the console has stored the error. */
  id: string
  /** The variables that code can use. */
  names: readonly string[]
}

/** All that is on the page. */
export interface PageContent {
  errors: readonly ErrorReport[]
  request: RequestSummary
  offer: ConsoleOffer | undefined
  /** Lets the page's own style and script past its content security policy. */
  nonce: string
}

const { html } = Markup
const OPEN_FRAMES = 2

/** The report as a page that needs nothing else. */
export function renderPage({ errors, request, offer, nonce }: PageContent): string {
  const title = [errors[0]?.type, errors[0]?.message.slice(0, 200)].filter(Boolean).join(': ')
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<style nonce="${nonce}">${new Markup(STYLE)}</style>
</head>
<body>
<header><p><b>500</b> <code>${request.method} ${request.path}</code></p></header>
<main>
${errors.map(errorSection)}
${offer && consoleSection(offer, nonce)}
<section id="request">
<h2>Request</h2>
<div class="card">${request.tables.map(([name, fields]) => html`<h3>${name}</h3>${fieldList(fields)}`)}</div>
</section>
</main>
<footer>You see this page because Ampoule's debugger is on. It shows source code, so keep it off in production.</footer>
</body>
</html>
`.toString()
}

function errorSection({ relation, type, message, properties, frames }: ErrorReport): Markup {
  const own = frames.filter(({ kind }) => kind !== 'library')
  const open = own.length > 0 ? own.slice(0, relation ? 1 : OPEN_FRAMES) : frames.slice(0, 1)
  const show = (frame: Frame): Markup => frameBlock(frame, open.includes(frame))
  const stack = foldFrames(frames).map((entry) =>
    Array.isArray(entry)
      ? html`<details class="fold"${openIf(own.length === 0)}><summary>${countFrames(entry)}</summary>${entry.map(show)}</details>`
      : show(entry),
  )
  return html`<section class="error">
${relation ? html`<h2><small>${relation}</small> ${type}</h2>` : html`<h1>${type}</h1>`}
<p class="message">${message}</p>
${properties.length > 0 ? fieldList(properties) : ''}
${stack.length > 0 ? html`<div class="card">${stack}</div>` : ''}
</section>`
}

function frameBlock(frame: Frame, isOpen: boolean): Markup {
  const { kind, excerpt } = frame
  const name = kind === 'template' ? `template ${frame.name}` : frame.name || 'anonymous'
  const label = html`<b>${name}</b> <span class="place">${placeOf(frame)}</span>`
  if (excerpt === undefined) return html`<div class="frame ${kind}"><p>${label}</p></div>`
  const lines = excerpt.lines.map((text, index) => {
    const number = excerpt.start + index
    const isFailing = number === frame.line
    const code = highlight(text, kind === 'template', isFailing ? frame.column : undefined)
    return html`<span class="${isFailing ? 'line failing' : 'line'}" data-line="${number}">${code}\n</span>`
  })
  return html`<details class="frame ${kind}"${openIf(isOpen)}><summary>${label}</summary><pre><code>${lines}</code></pre></details>`
}

function fieldList(fields: Fields): Markup {
  return html`<dl>${fields.map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`
}

function consoleSection({ id, names }: ConsoleOffer, nonce: string): Markup {
  return html`<section id="console" data-id="${id}">
<h2>Console</h2>
<div class="card">
<form id="unlock">
<label for="pin">Enter the PIN that the server printed in its terminal.</label>
<input id="pin" type="password" autocomplete="off" required> <button>Unlock</button>
</form>
<div id="session" hidden>
<p>JavaScript, with <code>await</code>. In scope: ${new Markup(', ').join(names.map((name) => html`<code>${name}</code>`))}.</p>
<div id="output" role="log"></div>
<textarea id="code" rows="1" aria-label="Code" placeholder="Enter runs, Shift+Enter adds a line" spellcheck="false" autocapitalize="off"></textarea>
</div>
<p id="notice" role="alert"></p>
</div>
<script type="module" nonce="${nonce}">${new Markup(SCRIPT)}</script>
</section>`
}

function openIf(isOpen: boolean): string {
  return isOpen ? ' open' : ''
}

/** One line of code in colour, with the token at `column` marked. It knows nothing of the lines around it. */
function highlight(line: string, isTemplate: boolean, column?: number): Markup {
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
