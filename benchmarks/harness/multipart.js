const BOUNDARY = '----FormBoundary7MA4YWxkTrZu0gW'

/** The `Content-Type` of the bodies made here. */
export const MULTIPART = `multipart/form-data; boundary=${BOUNDARY}`

/** What comes before the bytes of a form's only part, a file named `file`. */
export const FILE_START = Buffer.from(
  `--${BOUNDARY}\r\nContent-Disposition: form-data; name="file"; filename="data.bin"\r\n` +
    'Content-Type: application/octet-stream\r\n\r\n',
)

/** What comes after them. */
export const FILE_END = Buffer.from(`\r\n--${BOUNDARY}--\r\n`)

/** A form that holds `bytes` as its one file. */
export function fileForm(bytes) {
  return Buffer.concat([FILE_START, bytes, FILE_END])
}

/** A form of text fields, from pairs of name and value. */
export function fieldForm(fields) {
  const part = ([name, value]) =>
    `--${BOUNDARY}\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}`
  return Buffer.from(fields.map(part).join('\r\n') + FILE_END)
}
