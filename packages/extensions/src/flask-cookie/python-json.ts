// Parses JSON as Python writes it. `JSON.parse` would refuse NaN and Infinity, round large integers, forget that 1.0
// was a float, and reorder keys that look like numbers.

/** A list, a dict in its written order, or the source text of a string, a number or a constant. */
export type JsonTree = JsonTree[] | Map<string, JsonTree> | string

/** Commas and colons are skipped: the text is signed, so it is trusted to be well-formed. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[^\s"[\]{},:]+/g

/** The structure of `text`, with its single values left as they were written. */
export function parseTree(text: string): JsonTree {
  const tokens = text.matchAll(TOKEN)
  const next = (): string => {
    const token = tokens.next().value?.[0]
    if (token === undefined) throw new SyntaxError('The JSON ends too soon.')
    return token
  }
  const parseFrom = (first: string): JsonTree => {
    if (first === '[') {
      const items: JsonTree[] = []
      for (let token = next(); token !== ']'; token = next()) items.push(parseFrom(token))
      return items
    }
    if (first !== '{') return first
    const members = new Map<string, JsonTree>()
    for (let key = next(); key !== '}'; key = next()) members.set(JSON.parse(key), parseFrom(next()))
    return members
  }
  return parseFrom(next())
}

/** The value of a string, a number or a constant. An integer that a number would round is a bigint. */
export function parseScalar(source: string): unknown {
  if (/^(?:NaN|-?Infinity)$/.test(source)) return Number(source)
  const value: unknown = JSON.parse(source)
  return /^-?\d+$/.test(source) && !Number.isSafeInteger(value) ? BigInt(source) : value
}
