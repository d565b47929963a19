/** A node of the syntax tree. `line` is counted from 1. */
type NodeOf<Type extends string, Fields = unknown> = { type: Type; line: number } & Fields

/** A positional, `name=value`, `*list` or `**dict` argument. */
export type Argument =
  | { kind: 'positional' | '*' | '**'; value: Expression }
  | { kind: 'keyword'; name: string; value: Expression }

/** What can be assigned to: a name, `namespace.attribute`, or several to unpack into. */
export type Target = string | { namespace: string; attribute: string } | Target[]

/** A macro's parameter, with its default. */
export interface Parameter {
  name: string
  fallback: Expression | undefined
}

/** The operators between two numbers, and `~`. */
export type BinaryOperator = '+' | '-' | '*' | '/' | '//' | '%' | '**' | '~'

/** The operators that can be chained, as in `1 < x <= 9`. */
export type ComparisonOperator = '==' | '!=' | '<' | '<=' | '>' | '>=' | 'in' | 'not in'

/** A node that has a value. */
export type Expression =
  | NodeOf<'Literal', { value: string | number | boolean | null }>
  | NodeOf<'Float', { value: number }>
  | NodeOf<'BigInteger', { value: bigint }>
  | NodeOf<'Name', { value: string }>
  | NodeOf<'List' | 'Tuple', { children: Expression[] }>
  | NodeOf<'Dict', { pairs: [Expression, Expression][] }>
  | NodeOf<'Attribute', { target: Expression; name: string }>
  | NodeOf<'Item', { target: Expression; key: Expression }>
  | NodeOf<'Slice', { target: Expression; bounds: (Expression | undefined)[] }>
  | NodeOf<'Call', { callee: Expression; args: Argument[] }>
  | NodeOf<'Filter' | 'Test', { name: string; target: Expression; args: Argument[] }>
  | NodeOf<'InlineIf', { test: Expression; body: Expression; otherwise: Expression | undefined }>
  | NodeOf<'And' | 'Or', { left: Expression; right: Expression }>
  | NodeOf<'Not' | 'Neg' | 'Pos', { target: Expression }>
  | NodeOf<'Binary', { operator: BinaryOperator; left: Expression; right: Expression }>
  | NodeOf<'Compare', { first: Expression; rest: [ComparisonOperator, Expression][] }>
  | NodeOf<'Caller', { parameters: Parameter[]; body: Statement }>
  /** The text that the body of a set-block or filter block rendered. */
  | NodeOf<'Captured'>

/** A node that prints or assigns. */
export type Statement =
  | NodeOf<'Body' | 'Root', { children: Statement[] }>
  | NodeOf<'Text', { value: string }>
  | NodeOf<'Output', { value: Expression }>
  | NodeOf<'If', { test: Expression; body: Statement; otherwise: Statement | undefined }>
  | NodeOf<
      'For',
      {
        target: Target
        items: Expression
        filter: Expression | undefined
        recursive: boolean
        body: Statement
        otherwise: Statement | undefined
      }
    >
  | NodeOf<'Jump', { keyword: 'break' | 'continue' }>
  | NodeOf<'Set', { target: Target; value: Expression }>
  | NodeOf<'SetBlock', { target: Target; value: Expression; body: Statement }>
  | NodeOf<'FilterBlock', { value: Expression; body: Statement }>
  | NodeOf<'Do' | 'CallBlock', { value: Expression }>
  | NodeOf<'With', { assignments: [Target, Expression][]; body: Statement }>
  | NodeOf<'Autoescape', { value: Expression; body: Statement }>
  | NodeOf<'Macro', { name: string; parameters: Parameter[]; body: Statement }>
  | NodeOf<'Block', { name: string; scoped: boolean; required: boolean; body: Statement }>
  | NodeOf<'Extends', { template: Expression }>
  | NodeOf<'Include', { template: Expression; ignoreMissing: boolean; withContext: boolean }>
  | NodeOf<'Import', { template: Expression; alias: string; withContext: boolean }>
  | NodeOf<'FromImport', { template: Expression; names: [string, string][]; withContext: boolean }>

/** Any node. */
export type Node = Expression | Statement

/** The node whose `type` is `Type`. */
export type NodeNamed<Type, Among = Node> = Among extends { type: infer Names }
  ? Type extends Names
    ? Among
    : never
  : never
