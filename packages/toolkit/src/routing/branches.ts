import type { Pattern } from './pattern.js'

/** A pattern and what lies beyond it. */
export interface Branch<Target> {
  readonly pattern: Pattern
  readonly target: Target
  /** Its place among its siblings, once they are sorted. */
  order: number
}

/** Up to this many branches, trying each is faster than looking them up. */
const FEW = 8

/** The patterns that leave one node of the tree. Many of them are indexed by their literal ends. */
export class Branches<Target> {
  readonly #byKey = new Map<string, Branch<Target>>()
  #sorted: Branch<Target>[] | undefined
  #index: AffixIndex<Target> | undefined

  /** What lies beyond `pattern`, made by `create` if the pattern is new. */
  targetOf(pattern: Pattern, create: () => Target): Target {
    const branch = this.#byKey.get(pattern.key) ?? { pattern, target: create(), order: 0 }
    this.#byKey.set(pattern.key, branch)
    this.#sorted = undefined
    return branch.target
  }

  /** The branches that could take `segment`, or `text` from `start` on, the best first. */
  candidates(segment: string, text: string, start: number): readonly Branch<Target>[] {
    const sorted = this.#sorted ?? this.#sort()
    return this.#index === undefined ? sorted : this.#index.find(segment, text.slice(start))
  }

  #sort(): Branch<Target>[] {
    const sorted = [...this.#byKey.values()].sort((a, b) => a.pattern.compare(b.pattern))
    for (const [order, branch] of sorted.entries()) branch.order = order
    this.#sorted = sorted
    this.#index = sorted.length > FEW ? new AffixIndex(sorted) : undefined
    return sorted
  }
}

/** Branches whose prefixes have one length, as do their suffixes. */
interface AffixGroup<Target> {
  readonly spans: boolean
  readonly prefixLength: number
  readonly suffixLength: number
  readonly byAffixes: Map<string, Branch<Target>[]>
}

class AffixIndex<Target> {
  readonly #groups: AffixGroup<Target>[]

  constructor(branches: readonly Branch<Target>[]) {
    const groups = new Map<string, AffixGroup<Target>>()
    for (const branch of branches) {
      const { spans, prefix, suffix } = branch.pattern
      const id = `${spans} ${prefix.length} ${suffix.length}`
      const group = groups.get(id) ?? {
        spans,
        prefixLength: prefix.length,
        suffixLength: suffix.length,
        byAffixes: new Map<string, Branch<Target>[]>(),
      }
      groups.set(id, group)
      const alike = group.byAffixes.get(prefix + suffix)
      if (alike) alike.push(branch)
      else group.byAffixes.set(prefix + suffix, [branch])
    }
    this.#groups = [...groups.values()]
  }

  find(segment: string, rest: string): readonly Branch<Target>[] {
    let found: readonly Branch<Target>[] = []
    for (const group of this.#groups) {
      found = merge(found, lookUp(group, group.spans ? rest : segment))
      // A rule's last slash is not part of its pattern.
      if (group.spans && rest.endsWith('/')) found = merge(found, lookUp(group, rest.slice(0, -1)))
    }
    return found
  }
}

function lookUp<Target>(group: AffixGroup<Target>, text: string): Branch<Target>[] | undefined {
  const { prefixLength, suffixLength, byAffixes } = group
  if (text.length < prefixLength + suffixLength) return undefined
  return byAffixes.get(text.slice(0, prefixLength) + text.slice(text.length - suffixLength))
}

function merge<Target>(
  found: readonly Branch<Target>[],
  more: readonly Branch<Target>[] | undefined,
): readonly Branch<Target>[] {
  if (more === undefined) return found
  return found.length === 0 ? more : [...new Set([...found, ...more])].sort((a, b) => a.order - b.order)
}
