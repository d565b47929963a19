import type { Expression, Statement, Target } from '../syntax/nodes.js'

/** A template variable that lives in a JavaScript variable. */
interface Binding {
  id: string
  /** Whether any code reads it, which decides whether `varargs` and the like are accepted. */
  used: boolean
  /** Whether included templates find it in the context already, or aren't meant to find it. */
  hidden: boolean
}

/** What the compiler knows at one place in a template. */
export interface Scope {
  readonly bindings: ReadonlyMap<string, Binding>
  /** The code for whether output is escaped, which is a variable's name. */
  readonly autoescape: string
  /** Whether this code is in a generator that writes to an `Output`, and not in a function that adds to a string. */
  readonly isStreamed: boolean
  /** The expression whose value is about to be printed. If it calls a macro, that can write straight to the output. */
  readonly printed: Expression | undefined
  /** The macro or block that this code is in, as errors name it. */
  readonly within: string | undefined
  /** Whether assignments here are seen by blocks and importers. */
  readonly topLevel: boolean
  /** Whether output here is dropped once the template has extended another. */
  readonly yieldsToParent: boolean
  /** Whether this code may never run, so that an unknown filter is an error only if it does. */
  readonly conditional: boolean
  readonly inLoop: boolean
  /** The block that `super()` refers to. */
  readonly block: string | undefined
}

/** The scope at the start of a template or block. */
export function outermostScope(isStreamed: boolean, traits: Partial<Scope>): Scope {
  return {
    bindings: new Map(),
    autoescape: 'autoescape',
    isStreamed,
    printed: undefined,
    within: undefined,
    topLevel: false,
    yieldsToParent: false,
    conditional: false,
    inLoop: false,
    block: undefined,
    ...traits,
  }
}

/** The names that assigning to `target` binds. */
export function targetNames(target: Target): string[] {
  if (Array.isArray(target)) return target.flatMap(targetNames)
  return typeof target === 'string' ? [target] : []
}

/** The names that `statement` assigns in the scope that it is in. An `if` has no scope of its own. */
export function assignedNames(statement: Statement): string[] {
  switch (statement.type) {
    case 'Root':
    case 'Body':
      return statement.children.flatMap(assignedNames)
    case 'If':
      return [
        ...assignedNames(statement.body),
        ...(statement.otherwise ? assignedNames(statement.otherwise) : []),
      ]
    case 'Set':
    case 'SetBlock':
      return targetNames(statement.target)
    case 'Macro':
      return [statement.name]
    case 'Import':
      return [statement.alias]
    case 'FromImport':
      return statement.names.map(([, alias]) => alias)
    default:
      return []
  }
}
