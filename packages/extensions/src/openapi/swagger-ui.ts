import { dirname, join } from 'node:path'
import { type Ampoule, Markup, makeResponse, type Response, sendFromDirectory, urlFor } from 'ampoule'

/** The files of swagger-ui-dist that are served. The last two finish an OAuth 2 log-in. */
const FILES = ['swagger-ui.css', 'swagger-ui-bundle.js', 'oauth2-redirect.html', 'oauth2-redirect.js']

/** Our own script. It is a file, so that the page's policy can forbid inline scripts. */
const START_FILE = 'start.js'
const START_SCRIPT = `const domNode = document.getElementById('swagger-ui')
SwaggerUIBundle({
  domNode,
  url: domNode.dataset.document,
  oauth2RedirectUrl: new URL(domNode.dataset.oauth2Redirect, location).href,
  deepLinking: true,
  validatorUrl: null,
})
`

/** The page loads only the app's own files. Requests that people try may go to any of the document's servers. */
const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; media-src blob:; connect-src *"

/** Adds the routes of a Swagger UI page at `docsPath`, and of its files. Throws if swagger-ui-dist is not installed. */
export function serveSwaggerUi(app: Ampoule, docsPath: string, title: string): void {
  const folder = findPackage(app.rootPath)
  const choices = [START_FILE, ...FILES].join(', ')
  app.get(docsPath, { endpoint: 'openapi.docs', hidden: true }, () => renderPage(title))
  app.get(
    `${docsPath.replace(/\/+$/, '')}/swagger-ui/<any(${choices}):filename>`,
    { endpoint: 'openapi.swaggerUi', hidden: true },
    ({ filename }: Record<string, unknown>) =>
      filename === START_FILE
        ? makeResponse(START_SCRIPT, 200, { 'Content-Type': 'text/javascript; charset=utf-8' })
        : sendFromDirectory(folder, String(filename)),
  )
}

/** The folder of swagger-ui-dist. The package is looked up and never imported, so bundlers leave it out. */
function findPackage(rootPath: string): string {
  const { resolve } = process.getBuiltinModule('node:module').createRequire(join(rootPath, 'index.js'))
  try {
    return dirname(resolve('swagger-ui-dist/package.json'))
  } catch (cause) {
    throw new Error(
      `OpenApi's option swaggerUi needs the package swagger-ui-dist, which was not found from ${rootPath}. Run: npm install swagger-ui-dist`,
      { cause },
    )
  }
}

function renderPage(title: string): Response {
  const fileUrl = (filename: string): string => urlFor('openapi.swaggerUi', { filename })
  const page = Markup.html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${fileUrl('swagger-ui.css')}">
<div id="swagger-ui" data-document="${urlFor('openapi.document')}" data-oauth2-redirect="${fileUrl('oauth2-redirect.html')}"></div>
<noscript>This page needs JavaScript. The <a href="${urlFor('openapi.document')}">OpenAPI document</a> does not.</noscript>
<script src="${fileUrl('swagger-ui-bundle.js')}"></script>
<script src="${fileUrl(START_FILE)}"></script>
</html>
`
  return makeResponse(page, 200, { 'Content-Security-Policy': POLICY })
}
