const FENCED = /^( *)(`{3,})(\w*)[^\n]*\n(.*?)^ *\2`* *$/gms

const lineAt = (text, index) => text.slice(0, index).split('\n').length
const blank = (text) => text.replace(/[^\n]/g, ' ')

/** The name of the file that a block shows: bold code, alone in the paragraph before it. */
const fileNameOf = (text, block) => /\n\*\*`([^`\n]+)`\*\*\n\n$/.exec(text.slice(0, block.index))?.[1]

/** The named files of a page, which form one project, by name. A later file replaces an earlier one. */
export function filesIn(text) {
  const blocks = [...text.matchAll(FENCED)].map((block) => [fileNameOf(text, block), block[4]])
  return Object.fromEntries(blocks.filter(([name]) => name))
}

/** The TypeScript blocks of a page that stand alone, each with the number of its first line of code. */
export function samplesIn(text) {
  return [...text.matchAll(FENCED)]
    .filter(([, , , language]) => language === 'ts' || language === 'typescript')
    .filter((block) => !fileNameOf(text, block))
    .map((match) => ({ code: match[4], line: lineAt(text, match.index) + 1 }))
}

/** The links and images of a page that lead to a file or a heading, and not to another site. */
export function relativeLinksIn(text) {
  const prose = text.replace(FENCED, blank).replace(/(`+)[^\n]*?\1/g, blank)
  return [...prose.matchAll(/\]\(<?([^)\s>]+)|^\[[^\]^]+\]: +(\S+)/gm)]
    .map((match) => ({ target: match[1] ?? match[2], line: lineAt(prose, match.index) }))
    .filter(({ target }) => !/^([a-z][a-z\d+.-]*:|\/\/)/i.test(target))
}

/** The anchors of a page's headings, as GitHub makes them. */
export function anchorsIn(text) {
  const slugs = [...text.replace(FENCED, blank).matchAll(/^#+ +(.+)$/gm)].map(([, heading]) =>
    heading
      .trim()
      .replace(/\]\([^)]*\)/g, '')
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  )
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length
    return earlier ? `${slug}-${earlier}` : slug
  })
}
