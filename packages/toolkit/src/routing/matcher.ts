// Finds the rule for a path. Rules are stored in a tree with a level for each segment, so the time that a match takes
// depends on the path and not on the number of rules.

import { type CompiledRule, OTHER_METHODS, type RuleDefinition } from './compiler.js'
import type { Pattern } from './patterns.js'

const NO_RULES: readonly CompiledRule[] = []

/** The rules of a map that can match. Those without variables are also in a table, to be found in one look-up. */
export class RuleTree {
  readonly root = new TreeNode()
  readonly #literalPaths = new Map<string, Map<string, readonly CompiledRule[]>>()

  /** Throws if an earlier rule takes the same requests. */
  add(compiled: CompiledRule): void {
    const steps = compiled.steps()
    const node = steps.reduce((parent, step) => parent.child(step), this.root)
    const end = compiled.endsInSlash ? 'withSlash' : 'withoutSlash'
    for (const sibling of node[end]) refuseDuplicate(sibling.rule, compiled.rule)
    // Two siblings may both imply a method, such as OPTIONS. Sorting makes the choice independent of their order.
    const siblings = node[end]
      .concat(compiled)
      .sort((a, b) => (methodList(a.rule) < methodList(b.rule) ? -1 : 1))
    node[end] = siblings

    if (compiled.variables.length > 0) return
    const domain = compiled.domain.join('')
    const paths = this.#literalPaths.get(domain) ?? new Map<string, readonly CompiledRule[]>()
    this.#literalPaths.set(domain, paths.set(compiled.path.join(''), siblings))
  }

  /** The rule without variables that takes exactly this request. A `Search` would find the same rule, more slowly. */
  findLiteral(domain: string, path: string, method: string, websocket: boolean): CompiledRule | undefined {
    const siblings = this.#literalPaths.get(domain)?.get(path)
    return siblings && pickSibling(siblings, method, websocket)
  }
}

/** Among siblings, the rule for this request. A declared method wins, then `HEAD` by `GET`, `*`, automatic `OPTIONS`. */
function pickSibling(
  siblings: readonly CompiledRule[],
  method: string,
  websocket: boolean,
): CompiledRule | undefined {
  let implied: CompiledRule | undefined
  let fallback: CompiledRule | undefined
  for (const compiled of siblings) {
    if (compiled.websocket !== websocket) continue
    if (compiled.declaredMethods === undefined || compiled.declaredMethods.has(method)) return compiled
    if (compiled.declaredMethods.has(OTHER_METHODS)) fallback = compiled
    else if (compiled.allows(method)) implied ??= compiled
  }
  return method === 'OPTIONS' ? (fallback ?? implied) : (implied ?? fallback)
}

function methodList(rule: RuleDefinition): string {
  return [...(rule.declaredMethods ?? [])].sort().join()
}

function refuseDuplicate(earlier: RuleDefinition, added: RuleDefinition): void {
  if (earlier.websocket !== added.websocket) return
  const methods = earlier.declaredMethods ?? added.declaredMethods
  const shared = methods && [...methods].filter((method) => added.declaredMethods?.has(method) ?? true)
  if (shared?.length === 0) return
  throw new Error(
    `Duplicate URL rule: '${added.rule}' (endpoint '${added.endpoint}') takes the same ` +
      `${shared ? `${shared.join(', ')} ` : ''}requests as '${earlier.rule}' (endpoint '${earlier.endpoint}'). ` +
      'Remove one, or give them different paths or methods.',
  )
}

/** A rule that takes the request, with its values. */
interface Hit {
  readonly compiled: CompiledRule
  readonly values: Record<string, unknown>
  /** Whether it does so only with a slash added to the path. */
  readonly needsSlash: boolean
}

/** One request's depth-first search of the tree. It tries the best child first, and visits no node twice. */
export class Search {
  /** The methods of rules that took the path but not the method. */
  otherMethods: Set<string> | undefined
  /** Whether a rule took the path and method, but differed on being a WebSocket. */
  websocketMismatch = false
  readonly #method: string
  readonly #websocket: boolean
  /** The text of each variable on the way to the current node. */
  readonly #captures: string[] = []
  #path = ''

  constructor(method: string, websocket: boolean) {
    this.#method = method
    this.#websocket = websocket
  }

  /** Finds the best rule. `path` is decoded, and is empty or starts with a slash. */
  run(root: TreeNode, domain: string, path: string): Hit | undefined {
    this.#path = path
    const literal = root.literals?.get(domain)
    const hit = literal && this.#visit(literal, 0)
    if (hit !== undefined || root.patterns === undefined) return hit
    for (const { pattern, child } of root.patterns.candidates(domain, domain, 0)) {
      const hit = this.#tryPattern(pattern, child, domain, 0)
      if (hit !== undefined) return hit
    }
    return undefined
  }

  /** Matches the path from `position` on, which is at the slash before the next segment or at the path's end. */
  #visit(node: TreeNode, position: number): Hit | undefined {
    const { length } = this.#path
    if (position === length) return this.#choose(node.withoutSlash) ?? this.#chooseAddingSlash(node.withSlash)
    if (position < length - 1) return this.#tryChildren(node, position + 1)
    return (
      this.#choose(node.withSlash) ??
      this.#tryChildren(node, length) ??
      this.#choose(node.withoutSlash.filter((compiled) => !compiled.strictSlashes))
    )
  }

  /** Tries each child of `node` on the segment that begins at `start`: the literal one, then the patterns. */
  #tryChildren(node: TreeNode, start: number): Hit | undefined {
    const path = this.#path
    const slash = path.indexOf('/', start)
    const end = slash === -1 ? path.length : slash
    const segment = path.slice(start, end)
    const literal = node.literals?.get(segment)
    const hit = literal && this.#visit(literal, end)
    if (hit !== undefined || node.patterns === undefined) return hit
    for (const { pattern, child } of node.patterns.candidates(segment, path, start)) {
      const hit = pattern.spansSegments
        ? this.#trySpanningPattern(pattern, child, path.slice(start))
        : this.#tryPattern(pattern, child, segment, end)
      if (hit !== undefined) return hit
    }
    return undefined
  }

  /** Matches `text` against `pattern`, and goes on from `end` in the node that it leads to. */
  #tryPattern(pattern: Pattern, node: TreeNode, text: string, end: number): Hit | undefined {
    const depth = this.#captures.length
    if (!pattern.capture(text, this.#captures)) return undefined
    const hit = this.#visit(node, end)
    if (hit === undefined) this.#captures.length = depth
    return hit
  }

  /** Matches the rest of the path. A trailing slash goes to a rule that ends in one, or else is part of the value. */
  #trySpanningPattern(pattern: Pattern, node: TreeNode, rest: string): Hit | undefined {
    if (!rest.endsWith('/')) return this.#tryPattern(pattern, node, rest, this.#path.length)
    const hit = rest.endsWith('//')
      ? undefined
      : this.#tryFinalPattern(pattern, node.withSlash, rest.slice(0, -1))
    return hit ?? this.#tryFinalPattern(pattern, node.withoutSlash, rest)
  }

  #tryFinalPattern(pattern: Pattern, siblings: readonly CompiledRule[], text: string): Hit | undefined {
    const depth = this.#captures.length
    if (siblings.length === 0 || !pattern.capture(text, this.#captures)) return undefined
    const hit = this.#choose(siblings)
    this.#captures.length = depth
    return hit
  }

  /** At the end of the path: chooses among the rules that end there, or records why none of them fits. */
  #choose(siblings: readonly CompiledRule[]): Hit | undefined {
    const compiled = pickSibling(siblings, this.#method, this.#websocket)
    if (compiled !== undefined) return this.#toHit(compiled, false)
    // If the converters refuse the values, the answer is a 404 and not a 405. All siblings have the same converters.
    if (siblings[0]?.toValues(this.#captures) === undefined) return undefined
    for (const sibling of siblings) this.#recordMismatch(sibling)
    return undefined
  }

  /** For rules that end in a slash which the path lacks. */
  #chooseAddingSlash(siblings: readonly CompiledRule[]): Hit | undefined {
    const compiled = pickSibling(siblings, this.#method, this.#websocket)
    return compiled && this.#toHit(compiled, compiled.strictSlashes)
  }

  #toHit(compiled: CompiledRule, needsSlash: boolean): Hit | undefined {
    const values = compiled.toValues(this.#captures)
    return values && { compiled, values, needsSlash }
  }

  #recordMismatch(compiled: CompiledRule): void {
    if (compiled.allows(this.#method)) {
      this.websocketMismatch = true
      return
    }
    this.otherMethods ??= new Set()
    for (const method of compiled.rule.methods ?? []) this.otherMethods.add(method)
  }
}

/** A place in the tree. The root's children are domains, and those of other nodes are path segments. */
class TreeNode {
  literals: Map<string, TreeNode> | undefined
  patterns: PatternChildren | undefined
  /** The rules that end here with no trailing slash. They are called siblings, and differ by method or `websocket`. */
  withoutSlash = NO_RULES
  /** The siblings that end here with a trailing slash. */
  withSlash = NO_RULES

  /** The node one step further, made if it is new. */
  child(step: string | Pattern): TreeNode {
    if (typeof step !== 'string') {
      this.patterns ??= new PatternChildren()
      return this.patterns.child(step)
    }
    this.literals ??= new Map()
    const child = this.literals.get(step) ?? new TreeNode()
    this.literals.set(step, child)
    return child
  }
}

/** A pattern and the node that it leads to. */
interface Edge {
  readonly pattern: Pattern
  readonly child: TreeNode
  /** Its place in the order that the node's patterns are tried. */
  order: number
}

/** Up to this many patterns, trying each is faster than using an index. */
const MAX_UNINDEXED = 8

/** The children of a node that are reached through a pattern. */
class PatternChildren {
  readonly #byKey = new Map<string, Edge>()
  #sorted: Edge[] | undefined
  #index: AffixIndex | undefined

  /** The node that `pattern` leads to, made if the pattern is new. */
  child(pattern: Pattern): TreeNode {
    const edge = this.#byKey.get(pattern.key) ?? { pattern, child: new TreeNode(), order: 0 }
    this.#byKey.set(pattern.key, edge)
    this.#sorted = undefined
    return edge.child
  }

  /** The edges whose patterns might match, the best first. `segment` begins at `start` in the path `text`. */
  candidates(segment: string, text: string, start: number): readonly Edge[] {
    const sorted = this.#sorted ?? this.#sort()
    return this.#index === undefined ? sorted : this.#index.find(segment, text.slice(start))
  }

  #sort(): Edge[] {
    const sorted = [...this.#byKey.values()].sort((a, b) => a.pattern.compare(b.pattern))
    for (const [order, edge] of sorted.entries()) edge.order = order
    this.#sorted = sorted
    this.#index = sorted.length > MAX_UNINDEXED ? new AffixIndex(sorted) : undefined
    return sorted
  }
}

/** Edges whose patterns have prefixes of the same length, and suffixes of the same length. */
interface AffixGroup {
  readonly spansSegments: boolean
  readonly prefixLength: number
  readonly suffixLength: number
  /** An edge that is alone under its key is stored without an array, which saves a match two loads from memory. */
  readonly byAffixes: Map<string, Edge | Edge[]>
}

/** Finds patterns by their affixes: the literal text before their first variable and after their last. */
class AffixIndex {
  readonly #groups: AffixGroup[]

  constructor(edges: readonly Edge[]) {
    const groups = new Map<string, AffixGroup>()
    for (const edge of edges) {
      const { spansSegments, prefix, suffix } = edge.pattern
      const id = `${spansSegments} ${prefix.length} ${suffix.length}`
      const group = groups.get(id) ?? {
        spansSegments,
        prefixLength: prefix.length,
        suffixLength: suffix.length,
        byAffixes: new Map<string, Edge | Edge[]>(),
      }
      groups.set(id, group)
      const alike = group.byAffixes.get(prefix + suffix)
      if (Array.isArray(alike)) alike.push(edge)
      else group.byAffixes.set(prefix + suffix, alike ? [alike, edge] : edge)
    }
    this.#groups = [...groups.values()]
  }

  find(segment: string, rest: string): readonly Edge[] {
    let found: readonly Edge[] = []
    for (const group of this.#groups) {
      found = merge(found, lookUp(group, group.spansSegments ? rest : segment))
      // A rule's trailing slash is not part of its pattern.
      if (group.spansSegments && rest.endsWith('/')) found = merge(found, lookUp(group, rest.slice(0, -1)))
    }
    return found
  }
}

function lookUp(group: AffixGroup, text: string): Edge[] | undefined {
  const { prefixLength, suffixLength, byAffixes } = group
  if (text.length < prefixLength + suffixLength) return undefined
  const found = byAffixes.get(text.slice(0, prefixLength) + text.slice(text.length - suffixLength))
  return found === undefined || Array.isArray(found) ? found : [found]
}

function merge(found: readonly Edge[], more: readonly Edge[] | undefined): readonly Edge[] {
  if (more === undefined) return found
  return found.length === 0 ? more : [...new Set([...found, ...more])].sort((a, b) => a.order - b.order)
}
