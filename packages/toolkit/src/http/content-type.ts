/** The `Content-Type` for `mimetype`: text and XML types are marked as UTF-8, unless they name a charset. */
export function contentTypeFor(mimetype: string): string {
  const isText = /^text\/|[/+]xml\s*(?:;|$)|^application\/(?:javascript|ecmascript|sql)\s*(?:;|$)/i.test(
    mimetype,
  )
  return isText && !/;\s*charset=/i.test(mimetype) ? `${mimetype}; charset=utf-8` : mimetype
}
