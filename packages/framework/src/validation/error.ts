import { UnprocessableEntity } from '@ampoule/toolkit'
import type { StandardSchemaV1 } from '@standard-schema/spec'

/** One thing that is wrong with a request. */
export interface ValidationIssue {
  location: 'body' | 'query'
  /** The keys and indexes that lead to the value. Empty for the body or the query as a whole. */
  path: (string | number)[]
  message: string
}

/** How many issues a 422 lists. */
export const MAX_ISSUES = 100
/** Keys and messages repeat the client's text, once for each issue, so a long one is cut. */
const MAX_KEY_LENGTH = 200
const MAX_MESSAGE_LENGTH = 2000

/** 422: the request doesn't fit the route's `schema`. Its description has a line for each issue. */
export class RequestValidationError extends UnprocessableEntity {
  static override description = 'The request is not valid.'
  /** The issues of the body, then of the query: the first 100 of them. */
  readonly issues: readonly ValidationIssue[]
  /** Whether there are more issues than `issues` lists. */
  readonly truncated: boolean

  constructor(issues: readonly ValidationIssue[])
  /** @internal `isPartial` says that checking stopped before the end of the request. */
  constructor(issues: readonly ValidationIssue[], isPartial: boolean | undefined)
  constructor(issues: readonly ValidationIssue[], isPartial = false) {
    const listed = issues.slice(0, MAX_ISSUES)
    const truncated = isPartial || issues.length > MAX_ISSUES
    const note = truncated ? ' There are more issues than are listed.' : ''
    const lines = listed.map(
      ({ location, path, message }) => `\n${[location, ...path].join('.')}: ${message}`,
    )
    super(new.target.description + note + lines.join(''))
    this.issues = listed
    this.truncated = truncated
  }

  override getProblem(): Record<string, unknown> {
    const detail = this.description?.split('\n', 1)[0]
    return { ...super.getProblem(), detail, issues: this.issues, ...(this.truncated && { truncated: true }) }
  }
}

/** A library's issues in our form: as many as a 422 lists, and one more to show that there are more. */
export function toIssues(
  location: ValidationIssue['location'],
  issues: readonly StandardSchemaV1.Issue[] | undefined,
): ValidationIssue[] {
  // A library's list may be a subclass of Array, with a constructor that `slice` can't call.
  return Array.from({ length: Math.min(issues?.length ?? 0, MAX_ISSUES + 1) }, (_, index) => {
    const issue = issues?.[index] as StandardSchemaV1.Issue
    const path = pathOf(issue).map((key) => (typeof key === 'string' ? shorten(key, MAX_KEY_LENGTH) : key))
    return { location, path, message: shorten(String(issue.message), MAX_MESSAGE_LENGTH) }
  })
}

/** The path of a library's issue, as plain keys. */
export function pathOf({ path }: StandardSchemaV1.Issue): (string | number)[] {
  return Array.from(path ?? [], (segment) => {
    const key = typeof segment === 'object' ? segment.key : segment
    return typeof key === 'number' ? key : String(key)
  })
}

function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text
}
