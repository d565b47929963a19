import { Branches } from './branches.js'
import type { Route, Step } from './route.js'
import type { Rule } from './rule.js'

const NO_ROUTES: readonly Route[] = []

/** The rules that share their first segments. The root's children are domains. */
export class TreeNode {
  literals: Map<string, TreeNode> | undefined
  branches: Branches<TreeNode> | undefined
  /** The rules that end here, without a last slash. */
  bare = NO_ROUTES
  /** The rules that end here, with one. */
  slashed = NO_ROUTES

  /** The node one step further, made if it is new. */
  child(step: Step): TreeNode {
    if (typeof step !== 'string') {
      this.branches ??= new Branches()
      return this.branches.targetOf(step, () => new TreeNode())
    }
    this.literals ??= new Map()
    const child = this.literals.get(step) ?? new TreeNode()
    this.literals.set(step, child)
    return child
  }
}

/** Every rule of a map that can match, as a tree of segments, and as a table for those without variables. */
export class RouteTree {
  readonly root = new TreeNode()
  readonly #literalPaths = new Map<string, Map<string, readonly Route[]>>()

  /** Throws if an earlier rule takes the same requests. */
  add(route: Route): void {
    const steps = route.steps()
    const node = steps.reduce((parent, step) => parent.child(step), this.root)
    const end = route.endsInSlash ? 'slashed' : 'bare'
    for (const sibling of node[end]) refuseDuplicate(sibling.rule, route.rule)
    // Siblings can share only implied methods, and any of them would do. This keeps the pick independent of order.
    const siblings = node[end]
      .concat(route)
      .sort((a, b) => (methodList(a.rule) < methodList(b.rule) ? -1 : 1))
    node[end] = siblings

    if (route.variables.length > 0) return
    const domain = route.domain.join('')
    const paths = this.#literalPaths.get(domain) ?? new Map<string, readonly Route[]>()
    this.#literalPaths.set(domain, paths.set(route.path.join(''), siblings))
  }

  /** The rule without variables that takes exactly this request. A search would come to it first. */
  findLiteral(domain: string, path: string, method: string, websocket: boolean): Route | undefined {
    const siblings = this.#literalPaths.get(domain)?.get(path)
    return siblings && pickSibling(siblings, method, websocket)
  }
}

/** Among rules of one shape, the one for this request. A declared method beats an implied one. */
export function pickSibling(
  siblings: readonly Route[],
  method: string,
  websocket: boolean,
): Route | undefined {
  let implied: Route | undefined
  for (const route of siblings) {
    if (route.websocket !== websocket) continue
    if (route.declaredMethods === undefined || route.declaredMethods.has(method)) return route
    if (route.allows(method)) implied ??= route
  }
  return implied
}

function methodList(rule: Rule): string {
  return [...(rule.declaredMethods ?? [])].sort().join()
}

function refuseDuplicate(earlier: Rule, added: Rule): void {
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
