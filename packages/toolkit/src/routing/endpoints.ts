import type { Route } from './route.js'

/** A map's rules by endpoint, each list in the order that building tries them. */
export class Endpoints {
  readonly #routes = new Map<string, Route[]>()

  /** Keeps aliases last, then puts more arguments first, then more defaults. Equals stay as declared. */
  add(route: Route): void {
    const routes = this.#routes.get(route.rule.endpoint) ?? []
    this.#routes.set(route.rule.endpoint, routes)
    const position = routes.findLastIndex((other) => compareForBuilding(other, route) <= 0) + 1
    routes.splice(position, 0, route)
    if (routes.length === 1) return
    // Which rule has defaults for which is worked out at a match. This only spares the other endpoints that work.
    if (route.rule.defaults !== undefined)
      for (const later of routes.slice(position + 1)) later.mayRedirect = true
    const previous = routes[position - 1]
    if (previous?.mayRedirect || previous?.rule.defaults !== undefined) route.mayRedirect = true
  }

  get(endpoint: string): readonly Route[] {
    return this.#routes.get(endpoint) ?? []
  }

  names(): Iterable<string> {
    return this.#routes.keys()
  }
}

function compareForBuilding(a: Route, b: Route): number {
  return (
    Number(a.rule.alias) - Number(b.rule.alias) ||
    b.arguments.size - a.arguments.size ||
    Object.keys(b.rule.defaults ?? {}).length - Object.keys(a.rule.defaults ?? {}).length
  )
}
