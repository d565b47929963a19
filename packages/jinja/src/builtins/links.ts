/** How `urlize` writes links. */
interface LinkOptions {
  /** The longest text that a link shows. */
  limit: number
  /** HTML to put in each link's tag, except for mail addresses. */
  attributes: string
  /** More prefixes that start a link, such as `tel:`. */
  schemes: string[]
}

const BRACKETS = [
  ['(', ')'],
  ['&lt;', '&gt;'],
  ['<', '>'],
] as const
const CLOSERS = ['.', ',', ...BRACKETS.map(([, closer]) => closer)]
const LONGEST_HOST = 255

const ADDRESS_PARTS = /^(https?:\/\/)?(\[[\da-f:]+\]|[^/?#:]+)(?::\d{1,5})?(?:[/?#]|$)/i
const LABEL = /^[\p{L}\p{N}_%-]+$/u
const IP_ADDRESS = /^(?:\d{1,3}(?:\.\d{1,3}){3}|\[.*\])$/
const TOP_LEVEL = /^(?:[a-z]{2,63}|xn--[\w%]{2,59})$/i
/** The endings that make a host a link without `http://` or `www.` before it. */
const FAMILIAR_TOP_LEVEL = /^(?:com|net|org|edu|gov|mil|int|info)$/i

/** Makes links of the web and mail addresses in `html`, which is escaped already. */
export function linkUrls(html: string, options: LinkOptions): string {
  return html.replace(/\S+/g, (word) => {
    const start = /^(?:[(<]|&lt;)*/.exec(word)?.[0].length ?? 0
    const end = start + addressLength(word.slice(start))
    return word.slice(0, start) + link(word.slice(start, end), options) + word.slice(end)
  })
}

/** The length of `word` without the punctuation after it. Brackets that it opened itself stay closed. */
function addressLength(word: string): number {
  let end = word.length
  const closerAtEnd = (): string | undefined => CLOSERS.find((closer) => word.endsWith(closer, end))
  for (let closer = closerAtEnd(); closer; closer = closerAtEnd()) end -= closer.length
  for (const [opener, closer] of BRACKETS) {
    const kept = word.slice(0, end)
    let unclosed = kept.split(opener).length - kept.split(closer).length
    for (; unclosed > 0 && word.includes(closer, end); unclosed--)
      end = word.indexOf(closer, end) + closer.length
  }
  return end
}

function link(address: string, { limit, attributes, schemes }: LinkOptions): string {
  if (isWebAddress(address)) {
    const href = /^https?:\/\//i.test(address) ? address : `https://${address}`
    return `<a href="${href}"${attributes}>${address.length > limit ? `${address.slice(0, limit)}...` : address}</a>`
  }
  const mailbox = address.replace(/^mailto:/, '')
  if (isMailAddress(mailbox)) return `<a href="mailto:${mailbox}">${mailbox}</a>`
  const hasScheme = schemes.some((scheme) => address.startsWith(scheme) && address !== scheme)
  return hasScheme ? `<a href="${address}"${attributes}>${address}</a>` : address
}

function isWebAddress(address: string): boolean {
  const [, scheme, host] = ADDRESS_PARTS.exec(address) ?? []
  if (host === undefined || host.length > LONGEST_HOST) return false
  if (scheme && IP_ADDRESS.test(host)) return true
  const labels = host.split('.')
  const topLevel = labels.pop() ?? ''
  if (!labels.every((label) => LABEL.test(label))) return false
  if (scheme || labels[0]?.toLowerCase() === 'www') return TOP_LEVEL.test(topLevel)
  return labels.length > 0 && labels.every((label) => label.length > 1) && FAMILIAR_TOP_LEVEL.test(topLevel)
}

function isMailAddress(address: string): boolean {
  const at = address.lastIndexOf('@')
  if (at < 1 || address.includes(':') || address.length - at > LONGEST_HOST) return false
  return /^[\p{L}\p{N}_][\p{L}\p{N}_.-]*\.[\p{L}\p{N}_]+$/u.test(address.slice(at + 1))
}
