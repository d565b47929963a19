import type { Pattern } from './pattern.js'
import type { Route } from './route.js'
import { pickSibling, type TreeNode } from './tree.js'

/** A rule that takes the request. */
export interface Hit {
  readonly route: Route
  readonly values: Record<string, unknown>
  /** Whether it does so only with a slash added to the path. */
  readonly needsSlash: boolean
}

/** One request's walk down the tree, best branch first. It comes to no node twice. */
export class Search {
  /** The methods of rules that took the path but not the method. */
  otherMethods: Set<string> | undefined
  /** Whether a rule took the path and method, but differed on being a WebSocket. */
  websocketMismatch = false
  readonly #method: string
  readonly #websocket: boolean
  readonly #captures: string[] = []
  #path = ''

  constructor(method: string, websocket: boolean) {
    this.#method = method
    this.#websocket = websocket
  }

  /** `path` is decoded, and is empty or starts with a slash. */
  run(root: TreeNode, domain: string, path: string): Hit | undefined {
    this.#path = path
    const literal = root.literals?.get(domain)
    const hit = literal && this.#visit(literal, 0)
    if (hit !== undefined || root.branches === undefined) return hit
    for (const { pattern, target } of root.branches.candidates(domain, domain, 0)) {
      const hit = this.#follow(pattern, target, domain, 0)
      if (hit !== undefined) return hit
    }
    return undefined
  }

  /** `position` is at the slash before the next segment, or at the path's end. */
  #visit(node: TreeNode, position: number): Hit | undefined {
    const { length } = this.#path
    if (position === length) return this.#arrive(node.bare) ?? this.#arriveWithoutSlash(node.slashed)
    if (position < length - 1) return this.#descend(node, position + 1)
    return (
      this.#arrive(node.slashed) ??
      this.#descend(node, length) ??
      this.#arrive(node.bare.filter((route) => !route.strictSlashes))
    )
  }

  #descend(node: TreeNode, start: number): Hit | undefined {
    const path = this.#path
    const slash = path.indexOf('/', start)
    const end = slash === -1 ? path.length : slash
    const segment = path.slice(start, end)
    const literal = node.literals?.get(segment)
    const hit = literal && this.#visit(literal, end)
    if (hit !== undefined || node.branches === undefined) return hit
    for (const { pattern, target } of node.branches.candidates(segment, path, start)) {
      const hit = pattern.spans
        ? this.#takeRest(pattern, target, path.slice(start))
        : this.#follow(pattern, target, segment, end)
      if (hit !== undefined) return hit
    }
    return undefined
  }

  #follow(pattern: Pattern, node: TreeNode, text: string, end: number): Hit | undefined {
    const depth = this.#captures.length
    if (!pattern.capture(text, this.#captures)) return undefined
    const hit = this.#visit(node, end)
    if (hit === undefined) this.#captures.length = depth
    return hit
  }

  /** A last slash goes to a rule that ends in one. Failing that, it is part of the value. */
  #takeRest(pattern: Pattern, node: TreeNode, rest: string): Hit | undefined {
    if (!rest.endsWith('/')) return this.#follow(pattern, node, rest, this.#path.length)
    const hit = rest.endsWith('//')
      ? undefined
      : this.#arriveThrough(pattern, node.slashed, rest.slice(0, -1))
    return hit ?? this.#arriveThrough(pattern, node.bare, rest)
  }

  #arriveThrough(pattern: Pattern, siblings: readonly Route[], text: string): Hit | undefined {
    const depth = this.#captures.length
    if (siblings.length === 0 || !pattern.capture(text, this.#captures)) return undefined
    const hit = this.#arrive(siblings)
    this.#captures.length = depth
    return hit
  }

  #arrive(siblings: readonly Route[]): Hit | undefined {
    const route = pickSibling(siblings, this.#method, this.#websocket)
    if (route !== undefined) return this.#read(route, false)
    // Siblings have the same converters, so one speaks for all. Rules that refuse the values are no near miss.
    if (siblings[0]?.read(this.#captures) === undefined) return undefined
    for (const sibling of siblings) this.#noteNearMiss(sibling)
    return undefined
  }

  #arriveWithoutSlash(siblings: readonly Route[]): Hit | undefined {
    const route = pickSibling(siblings, this.#method, this.#websocket)
    return route && this.#read(route, route.strictSlashes)
  }

  #read(route: Route, needsSlash: boolean): Hit | undefined {
    const values = route.read(this.#captures)
    return values && { route, values, needsSlash }
  }

  #noteNearMiss(route: Route): void {
    if (route.allows(this.#method)) {
      this.websocketMismatch = true
      return
    }
    this.otherMethods ??= new Set()
    for (const method of route.rule.methods ?? []) this.otherMethods.add(method)
  }
}
