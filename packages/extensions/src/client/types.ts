// The types of a client, worked out from those of route handles. They import nothing, so a browser project can use them.

type HeaderValues = ConstructorParameters<typeof Headers>[0]

/** The options of `createClient`. */
export interface ClientOptions {
  /** Sends each request. By default the global `fetch`; `app.fetch` needs no server. */
  fetch?: (url: string, init: RequestInit) => Response | Promise<Response>
  /** Sent with every call. */
  headers?: HeaderValues
}

/** The outcome of a call. `error` is the parsed JSON of the answer, or else its text. */
export type Reply<Data> =
  | { ok: true; data: Data; error?: undefined; status: number; response: Response }
  | { ok: false; data?: undefined; error: unknown; status: number; response: Response }

/** Calls the routes whose handles are in `Routes`: an array or an object, which may hold more of those. */
export type Client<Routes> = {
  readonly [Method in 'get' | 'post' | 'put' | 'patch' | 'delete' | 'head' | 'options']: Caller<
    RulesFor<CallsIn<Routes>, Uppercase<Method>>,
    Method
  >
}

/**
 * The two signatures differ in length, so the compiler reports on only the one that was meant. `Known` is a parameter so
 * that the rules are listed once, and not at each call.
 */
interface Caller<Rules, Method, Known extends keyof Rules = keyof Rules> {
  <Rule extends Known>(
    rule: [Needed<Rules[Rule]>] extends [never] ? Rule : { missing: Needed<Rules[Rule]> },
  ): Promise<ReplyOf<Rules[Rule], Method>>
  <Rule extends Known>(rule: Rule, options: OptionsOf<Rules[Rule]>): Promise<ReplyOf<Rules[Rule], Method>>
}

/** What a route handle says of one method of its route. */
interface Call {
  method: string
  rule: string
  params: unknown
  schema: unknown
  data: unknown
}

type CallsIn<Routes> = Routes extends { readonly endpoint: string; readonly '~calls'?: infer Calls }
  ? Extract<Calls[keyof Calls], Call>
  : Routes extends readonly (infer Item)[]
    ? CallsIn<Item>
    : Routes extends object
      ? CallsIn<Routes[keyof Routes]>
      : never

type ByRule<Calls, Method> = { [Each in Extract<Calls, Call & { method: Method }> as Each['rule']]: Each }

/** As on the server, a route that names the method wins over one for every method, and `HEAD` comes with `GET`. */
type RulesFor<Calls, Method> = Preferring<
  ByRule<Calls, Method extends 'HEAD' ? 'HEAD' | 'GET' : Method>,
  ByRule<Calls, '*'>
>

type Preferring<First, Second> = [keyof Second] extends [never] ? First : First & Omit<Second, keyof First>

type ReplyOf<Route, Method> = Reply<
  Method extends 'head' ? undefined : Route extends Call ? AsJson<Route['data']> : never
>

/** The names of what a call can't do without. */
type Needed<Route> = Route extends Call
  ?
      | keyof Route['params']
      | (Empty extends QueryOption<Route['schema']> ? never : 'query')
      | (Empty extends BodyOptions<Route['schema']> ? never : 'json or form')
  : never

type Empty = Record<never, never>

type OptionsOf<Route> = Route extends Call
  ? ([keyof Route['params']] extends [never]
      ? { params?: Record<string, never> }
      : { params: { [Name in keyof Route['params']]: Route['params'][Name] } }) &
      QueryOption<Route['schema']> &
      BodyOptions<Route['schema']> & { headers?: HeaderValues; signal?: AbortSignal | undefined }
  : never

/** As much of a Standard Schema as it takes to read its types. */
interface Typed<Input, Output> {
  readonly '~standard': { readonly types?: { readonly input: Input; readonly output: Output } | undefined }
}

type QueryOption<Schema> = Schema extends { query: Typed<infer Input, infer Output> }
  ? Empty extends Input
    ? { query?: Fields<Input, Output> }
    : { query: Fields<Input, Output> }
  : { query?: object }

type BodyOptions<Schema> = Schema extends { body: Typed<infer Input, infer Output> }
  ?
      | { json: Input; form?: never }
      | { form: Fields<Input, Output> | FormData; json?: never }
      | (undefined extends Input ? { json?: never; form?: never } : never)
  : { json?: unknown; form?: object }

/** Fields travel as text, so a field that its schema converts also takes the number or boolean that it becomes. */
type Fields<Input, Output> = {
  [Key in keyof Input]: Key extends keyof Output
    ? unknown extends Input[Key]
      ? Upload<Output[Key]>
      : Upload<Input[Key]> | Extract<Output[Key], number | boolean | Date>
    : Upload<Input[Key]>
}

/** The server's `FileStorage` is a `Blob` or a `File` to the client. */
type Upload<Value> = Value extends { filename: string; save: unknown }
  ? Blob
  : Value extends readonly (infer Item)[]
    ? readonly Upload<Item>[]
    : Value

/** What JSON leaves out of an object, and writes as `null` in an array. */
type Unwritten = undefined | symbol | ((...args: never) => unknown)

/** `Value` once it has been written as JSON and parsed again. */
type AsJson<Value> = unknown extends Value
  ? Value
  : Value extends string | number | boolean | null
    ? Value
    : Value extends bigint
      ? number
      : Value extends { toJSON(...args: never): infer Written }
        ? AsJson<Written>
        : Value extends Unwritten
          ? never
          : Value extends readonly unknown[]
            ? JsonArray<Value>
            : JsonObject<Value>

type JsonItem<Item> = Item extends Unwritten ? null : AsJson<Item>

/** A plain array is not mapped, so that a recursive type is expanded only as far as it is used. */
type JsonArray<Items extends readonly unknown[]> = number extends Items['length']
  ? JsonItem<Items[number]>[]
  : { -readonly [Index in keyof Items]: JsonItem<Items[Index]> }

type JsonObject<Value> = {
  -readonly [Key in keyof Value as Presence<Key, Value[Key]> extends 'always' ? Key : never]: AsJson<
    Value[Key]
  >
} & {
  -readonly [Key in keyof Value as Presence<Key, Value[Key]> extends 'maybe' ? Key : never]?: AsJson<
    Value[Key]
  >
} extends infer Both
  ? { [Key in keyof Both]: Both[Key] }
  : never

type Presence<Key, Member> = Key extends symbol
  ? 'never'
  : unknown extends Member
    ? 'always'
    : [Member] extends [Unwritten]
      ? 'never'
      : [Extract<Member, Unwritten>] extends [never]
        ? 'always'
        : 'maybe'
