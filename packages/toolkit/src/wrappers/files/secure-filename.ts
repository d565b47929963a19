/** The longest name that common file systems take, in bytes. */
const MAX_LENGTH = 255
const SEPARATORS = /[\s/\\]+/
const UNWANTED = /[^\p{L}\p{M}\p{N}_.-]|\p{Default_Ignorable_Code_Point}/gu
const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|(?:com|lpt)[\d¹²³])(?:\.|$)/i
const EXTENSION = /\.[\p{L}\p{N}][\p{L}\p{M}\p{N}]{0,31}$/u
/** A name such as `.bashrc` or `../.env`, whose dot starts no extension. */
const HIDDEN_NAME = /^[\s./\\]*[^\s./\\][^.]*$/

/**
 * Makes an uploaded file's name safe to store on any system: letters and digits of every script, `_`, `.` and `-`.
 * It keeps the extension, and is never empty, hidden or longer than 255 bytes. Two names may give the same result.
 */
export function secureFilename(filename: string): string {
  if (typeof filename !== 'string')
    throw new TypeError(`secureFilename takes a string, not ${typeof filename}.`)
  const name = trimEnd(clean(filename))
  // The extension is set aside so that it survives a stem that is all unwanted, or too long.
  const extension = HIDDEN_NAME.test(filename) ? '' : (EXTENSION.exec(name)?.[0] ?? '')
  const stem = name.slice(0, name.length - extension.length).replace(/^[._\p{M}]+/u, '') || 'file'
  const result = fit(stem, extension)
  return WINDOWS_DEVICE.test(result) ? fit(`_${stem}`, extension) : result
}

function clean(text: string): string {
  // Normalizing takes quadratic time on a long run of marks, which no script needs.
  return text
    .split(SEPARATORS)
    .join('_')
    .replace(UNWANTED, '')
    .replace(/(\p{M}{16})\p{M}+/gu, '$1')
    .normalize('NFC')
}

function trimEnd(name: string): string {
  let end = name.length
  while (name[end - 1] === '.' || name[end - 1] === '_') end--
  return name.slice(0, end)
}

function fit(stem: string, extension: string): string {
  const room = new Uint8Array(MAX_LENGTH - Buffer.byteLength(extension))
  return trimEnd(stem.slice(0, new TextEncoder().encodeInto(stem, room).read) + extension)
}
