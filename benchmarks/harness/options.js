import { parseArgs } from 'node:util'

/** Reads the command line. Each option's default gives its type; a list may hold its `choices`, or else its default. */
export function readOptions(defaults, choices = {}) {
  const types = Object.entries(defaults).map(([name, value]) => [
    name,
    { type: typeof value === 'boolean' ? 'boolean' : 'string' },
  ])
  try {
    const { values } = parseArgs({ options: Object.fromEntries(types) })
    const given = Object.entries(values).map(([name, text]) => [
      name,
      convert(name, text, choices[name] ?? defaults[name]),
    ])
    return { ...defaults, ...Object.fromEntries(given) }
  } catch (error) {
    console.error(`${error.message}\nThe options and their defaults:`)
    for (const [name, value] of Object.entries(defaults)) console.error(`  --${name} ${value}`)
    process.exit(2)
  }
}

function convert(name, text, fallback) {
  if (Array.isArray(fallback)) {
    const items = [...new Set(text.split(','))]
    const unknown = items.find((item) => !fallback.includes(item))
    if (unknown !== undefined)
      throw new Error(`--${name} has no '${unknown}'. It takes ${fallback.join(', ')}.`)
    return items
  }
  if (typeof fallback !== 'number') return text
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${name} takes a whole number above 0, not '${text}'.`)
  return Number(text)
}
