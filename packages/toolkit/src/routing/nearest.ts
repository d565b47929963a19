/** Names are compared by this many characters at most, since one may come from a client. */
const COMPARED_LENGTH = 100

/** The known name that is most like `name`. A blueprint's `blog.index` counts as close to `index`. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  const wanted = name.slice(0, COMPARED_LENGTH).toLowerCase()
  let nearest: string | undefined
  let least = Infinity
  for (const candidate of known) {
    const whole = candidate.slice(0, COMPARED_LENGTH).toLowerCase()
    const last = whole.slice(whole.lastIndexOf('.') + 1)
    const difference = Math.min(differenceOf(wanted, whole), differenceOf(wanted, last) + 0.1)
    if (difference < least) {
      nearest = candidate
      least = difference
    }
  }
  return nearest
}

/** From 0 for equal texts to 1: the share of characters outside their longest common subsequence. */
function differenceOf(a: string, b: string): number {
  let previous = new Array<number>(b.length + 1).fill(0)
  for (let i = 0; i < a.length; i++) {
    const row = [0]
    for (let j = 0; j < b.length; j++) {
      row.push(a[i] === b[j] ? (previous[j] ?? 0) + 1 : Math.max(previous[j + 1] ?? 0, row[j] ?? 0))
    }
    previous = row
  }
  return 1 - (2 * (previous[b.length] ?? 0)) / (a.length + b.length || 1)
}
