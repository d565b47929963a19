import { Markup } from 'ampoule'
import type { Content, JsonSchema, OpenApiDocument, Operation } from '../types.js'
import { fieldsView, joined, prose, schemaView } from './schema-view.js'
import { STYLE } from './style.js'

const { html } = Markup

/** An operation with its place in the document. */
interface Entry extends Operation {
  method: string
  path: string
}

/** The docs page for `document`. Every text in the document stays text. */
export function renderPage(document: OpenApiDocument, documentUrl: string | undefined): Markup {
  const { info, servers = [] } = document
  const { schemas } = document.components
  const groups = [...groupsOf(document)]
  const links = groups.map(([tag, entries]) => html`<h2>${tag}</h2>${joined(entries.map(linkTo))}`)
  const sections = groups.map(
    ([tag, entries]) =>
      html`<h2>${tag}</h2>${joined(entries.map((entry) => operationView(entry, document)))}`,
  )
  const names = Object.keys(schemas)
  const schemaLinks = names.map((name) => html`<a href="#schema-${name}">${name}</a>`)
  const schemaSections = Object.entries(schemas).map(
    ([name, schema]) =>
      html`<section id="schema-${name}"><h3>${name}</h3>${schemaView(schema, schemas)}</section>`,
  )
  const schemasHeading = names.length > 0 ? html`<h2>Schemas</h2>` : ''
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${info.title}</title>
<link rel="icon" href="data:,">
<style>${new Markup(STYLE)}</style>
<nav aria-label="Contents"><a class="home" href="#top">${info.title}</a>${joined(links)}${schemasHeading}${joined(schemaLinks)}</nav>
<main id="top">
<header><h1>${info.title} <span class="limit">${info.version}</span></h1>${prose(info.description)}
${joined(servers.map(({ url, description }) => html`<p>Server: <code>${url}</code> ${description}</p>`))}
${documentUrl === undefined ? '' : html`<p><a href="${documentUrl}">OpenAPI document</a></p>`}</header>
${joined(sections)}${schemasHeading}${joined(schemaSections)}
</main>
</html>
`
}

/** The operations by their first tag. */
function groupsOf({ paths }: OpenApiDocument): Map<string, Entry[]> {
  const groups = new Map<string, Entry[]>()
  for (const [path, operations] of Object.entries(paths)) {
    for (const [method, operation] of Object.entries(operations)) {
      const tag = operation.tags?.[0] ?? 'Routes'
      groups.set(tag, [...(groups.get(tag) ?? []), { ...operation, method, path }])
    }
  }
  return groups
}

function badge(method: string): Markup {
  return html`<span class="method ${method}">${method.toUpperCase()}</span>`
}

function linkTo({ operationId, method, path, summary }: Entry): Markup {
  return html`<a href="#operation-${encodeURIComponent(operationId)}">${badge(method)}${summary ?? path}</a>`
}

function operationView(entry: Entry, document: OpenApiDocument): Markup {
  const { operationId, method, path, summary, requestBody, security = document.security ?? [] } = entry
  const { schemas } = document.components
  const ways = security.map((way) => Object.keys(way).join(' and ') || 'nothing').join(', or ')
  const responses = Object.entries(entry.responses).map(
    ([status, { description, content = {} }]) =>
      html`<div class="response"><code class="status s${status.charAt(0)}">${status}</code><div>${prose(description)}${contentView(content, schemas)}</div></div>`,
  )
  return html`<section id="operation-${operationId}">
<h3>${badge(method)}<code>${path}</code>${entry.deprecated ? html`<span class="required">deprecated</span>` : ''}<span class="summary">${summary}</span></h3>
${prose(entry.description)}${ways && html`<p>Needs ${ways}.</p>`}
${parametersView(entry, 'path')}${parametersView(entry, 'query')}
${requestBody && html`<h4>Body${requestBody.required ? '' : ' (optional)'}</h4>${contentView(requestBody.content, schemas)}`}
<h4>Responses</h4>${joined(responses)}
</section>`
}

function parametersView({ parameters = [] }: Entry, place: 'path' | 'query'): Markup {
  const fields = parameters.filter((parameter) => parameter.in === place)
  return fields.length === 0 ? html`` : html`<h4>${place}</h4><div class="box">${fieldsView(fields)}</div>`
}

function contentView(content: Content, schemas: Record<string, JsonSchema>): Markup {
  return joined(
    Object.entries(content).map(
      ([mimetype, { schema }]) =>
        html`<div class="mimetype">${mimetype}</div>${schema && schemaView(schema, schemas)}`,
    ),
  )
}
