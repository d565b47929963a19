import openapiTS, { astToString } from 'openapi-typescript'

/** The TypeScript source that openapi-typescript generates from an OpenAPI document. */
export async function generateTypes(document) {
  return astToString(await openapiTS(document, { silent: true }))
}
