/** The `Content-Type` of the commonest types, by mimetype and by itself. Looking one up saves parsing and checking it. */
export const USUAL_TYPES: ReadonlyMap<string, string> = new Map(
  ['text/html', 'text/plain', 'text/css', 'text/javascript']
    .flatMap((type) =>
      [type, `${type}; charset=utf-8`].map((key): [string, string] => [key, `${type}; charset=utf-8`]),
    )
    .concat([['application/json', 'application/json']]),
)

/** The `Content-Type` for `mimetype`: text and XML types are marked as UTF-8, unless they name a charset. */
export function contentTypeFor(mimetype: string): string {
  const isText = /^text\/|[/+]xml\s*(?:;|$)|^application\/(?:javascript|ecmascript|sql)\s*(?:;|$)/i.test(
    mimetype,
  )
  return isText && !/;\s*charset=/i.test(mimetype) ? `${mimetype}; charset=utf-8` : mimetype
}
