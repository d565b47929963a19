/** The middle value, or the mean of the middle two. */
export function median(values) {
  const sorted = values.toSorted((a, b) => a - b)
  const middle = (sorted.length - 1) / 2
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2
}

/** The median, least and greatest of `values`. */
export function spread(values) {
  return { median: median(values), min: Math.min(...values), max: Math.max(...values) }
}

/** The order of turns in a round. Each round starts one place further on, so nobody is always first. */
export function rotate(items, round) {
  const start = round % items.length
  return [...items.slice(start), ...items.slice(0, start)]
}
