import { UnprocessableEntity } from '@ampoule/toolkit'
import type { StandardSchemaV1 } from '@standard-schema/spec'

/** One thing that is wrong with a request. */
export interface ValidationIssue {
  location: 'body' | 'query'
  /** The keys and indexes that lead to the value. Empty for the body or the query as a whole. */
  path: (string | number)[]
  message: string
}

/** 422: the request doesn't fit the route's `schema`. Its description has a line for each issue. */
export class RequestValidationError extends UnprocessableEntity {
  static override description = 'The request is not valid.'
  /** Every issue of the body, then of the query. */
  readonly issues: readonly ValidationIssue[]

  constructor(issues: readonly ValidationIssue[]) {
    const lines = issues.map(
      ({ location, path, message }) => `\n${[location, ...path].join('.')}: ${message}`,
    )
    super(new.target.description + lines.join(''))
    this.issues = issues
  }

  override getProblem(): Record<string, unknown> {
    return { ...super.getProblem(), detail: this.description?.split('\n', 1)[0], issues: this.issues }
  }
}

/** The path of a library's issue, as plain keys. */
export function pathOf({ path = [] }: StandardSchemaV1.Issue): (string | number)[] {
  return Array.from(path, (segment) => {
    const key = typeof segment === 'object' ? segment.key : segment
    return typeof key === 'number' ? key : String(key)
  })
}
