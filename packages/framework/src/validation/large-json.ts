// A schema library makes an issue for each failure, and the standard has no way to stop it. A megabyte of `[{},{},...]`
// would make millions, and fill the heap. Where a library has its own way to stop, a valid body needs only that run.
// Otherwise a large body is first checked in slices, and is refused as soon as they have shown many issues. Only a body
// with few is given to the schema whole.
import { RequestEntityTooLarge } from '@ampoule/toolkit'
import type { StandardSchemaV1 } from '@standard-schema/spec'
import { MAX_ISSUES, pathOf } from './error.js'
import { hasMoreValuesThan, locate, type Slice, slicesOf, toValue } from './slices.js'

type Issue = StandardSchemaV1.Issue

/** A schema's result. A partial one has the issues of only the start of the value. */
export type Outcome = StandardSchemaV1.Result<unknown> & { isPartial?: boolean }

/** An issue at its place in the whole body, and how many issues it stands for: a union's holds those of its branches. */
interface Finding extends Issue {
  count: number
  /** Whether it is about a value that the slice has whole, and not about a container that the slice has a part of. */
  isWhole: boolean
}

/** What a library gives for one run, before its issues are put in the standard's form. */
interface RawResult {
  value: unknown
  issues?: readonly unknown[] | undefined
}

/** The members through which Valibot's and Zod's own parse functions run a schema. */
interface LibrarySchema extends StandardSchemaV1 {
  async?: boolean
  '~run'?(dataset: { value: unknown }, config: { abortEarly: true }): RawResult
  _zod?: {
    version?: { major: number; minor: number }
    run(payload: RawResult, context: { async: true; abortEarly: true }): RawResult | Promise<RawResult>
  }
}

/** With more issues than this, a body is not given to the schema whole. */
const MAX_FOUND = 10_000
/** Zod goes on after a failed check, and in a record, so it can still make a few issues for each value. */
const MAX_ZOD_VALUES = 50_000
/** Where Zod 4, Valibot and Zod 3 keep the issues of a union's branches, or of a key. */
const INNER_LISTS = ['errors', 'issues', 'unionErrors']

/** Runs `schema` on a JSON value of any size, without letting it make more than some thousands of issues. */
export async function validateLargeJson(schema: StandardSchemaV1, value: unknown): Promise<Outcome> {
  const slices = slicesOf(value)
  const result = slices && (await runToFirstIssue(schema, value))
  if (result && !result.issues?.length) return { value: result.value }

  const issues: Issue[] = []
  let count = 0
  for (const slice of slices ?? []) {
    for (const finding of await checkSlice(schema, slice)) {
      count += finding.count
      if (finding.isWhole || !issues.some(({ path }) => String(path) === String(finding.path)))
        issues.push(finding)
    }
    if (count > MAX_FOUND) return { issues, isPartial: true }
  }
  return schema['~standard'].validate(value)
}

/** Runs `schema` on the whole value if its library can be told to stop early. Otherwise it gives nothing. */
async function runToFirstIssue(schema: LibrarySchema, value: unknown): Promise<RawResult | undefined> {
  // An async schema of Valibot's starts on all the items at once, and so can't stop.
  if (schema['~standard'].vendor === 'valibot' && schema.async === false)
    return schema['~run']?.({ value }, { abortEarly: true })
  const zod = schema._zod
  if (zod?.version?.major !== 4 || zod.version.minor < 6 || hasMoreValuesThan(value, MAX_ZOD_VALUES))
    return undefined
  try {
    return await zod.run({ value, issues: [] }, { async: true, abortEarly: true })
  } catch (error) {
    if (isStackOverflow(error)) return undefined
    throw error
  }
}

/** Checks one slice. Issues that may only be caused by what the slice leaves out are dropped. */
async function checkSlice(schema: StandardSchemaV1, slice: Slice): Promise<Finding[]> {
  const findings = await runOn(schema, slice, true)
  const certain = findings.filter(({ isWhole }) => isWhole)
  const hidesMany = ({ isWhole, count }: Finding): boolean => !isWhole && count > MAX_ISSUES
  if (!findings.some(hidesMany)) return certain
  // A union around a large container has failed, but perhaps only because of the marks on the gaps.
  return [...certain, ...(await runOn(schema, slice, false)).filter(hidesMany)]
}

async function runOn(schema: StandardSchemaV1, slice: Slice, markGaps: boolean): Promise<Finding[]> {
  const findings: Finding[] = []
  try {
    const { issues } = await schema['~standard'].validate(toValue(slice, markGaps))
    for (const issue of issues ?? []) {
      const place = locate(slice, pathOf(issue))
      if (place === undefined) continue
      findings.push({ ...place, message: issue.message, count: countIn(issue) })
      if (findings.length > MAX_FOUND) break
    }
  } catch (cause) {
    if (isStackOverflow(cause)) {
      throw new RequestEntityTooLarge('The JSON in the request body is too large for its schema to check.', {
        cause,
      })
    }
    // Otherwise the schema's own code has tripped over a gap, or has a fault that the run on the whole body will show.
  }
  return findings
}

/** Zod passes a list of issues as arguments, so a very long one overflows the stack. */
function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && /call stack/i.test(error.message)
}

/** How many issues there are in an issue, or in a list of them. */
function countIn(item: unknown): number {
  if (Array.isArray(item)) return item.reduce((sum: number, each) => sum + countIn(each), 0)
  if (typeof item !== 'object' || item === null) return 0
  return INNER_LISTS.reduce((sum, name) => sum + countIn(asList((item as Record<string, unknown>)[name])), 1)
}

function asList(value: unknown): unknown[] | undefined {
  return Array.isArray(value) ? value : undefined
}
