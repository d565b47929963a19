// The types that the compiler works out from the text of rules. There is no run-time code here.

/** The type of value that each converter gives. Add your own converters by interface augmentation. */
export interface ConverterTypes {
  default: string
  string: string
  path: string
  any: string
  uuid: string
  int: number
  float: number
}

/** The values that a rule's variables give: `RuleParams<'/post/<int:id>'>` is `{ id: number }`. */
export type RuleParams<Text extends string> = string extends Text
  ? Record<string, unknown>
  : Text extends unknown
    ? ObjectOf<Variables<Text>>
    : never

/**
 * Apart from the rule's text, so that rules with the same variables share one type, which the compiler need not compare.
 * The condition always holds: it keeps this name out of errors and editors.
 */
type ObjectOf<Entries extends [string, unknown]> = [Entries] extends [unknown]
  ? { [Entry in Entries as Entry[0]]: Entry[1] }
  : never

/** A union of `[name, type]`. Arguments are read up to `):`, since they may hold `>` or `:` themselves. */
type Variables<
  Text,
  Found extends [string, unknown] = never,
> = Text extends `${string}<${infer Inside}>${infer Rest}`
  ? Inside extends `${infer Converter}(${infer Start}`
    ? `${Start}>${Rest}` extends `${infer Arguments}):${infer Name}>${infer After}`
      ? Variables<
          After,
          Found | [LastName<Name>, Converter extends 'any' ? Choices<Arguments> : ValueOf<Converter>]
        >
      : Found
    : Variables<
        Rest,
        | Found
        | (Inside extends `${infer Converter}:${infer Name}` ? [Name, ValueOf<Converter>] : [Inside, string])
      >
  : Found

/** Skips what is left of a quoted argument that holds `):`. */
type LastName<Text extends string> = Text extends `${string}):${infer Name}` ? LastName<Name> : Text

type ValueOf<Converter> = Converter extends keyof ConverterTypes ? ConverterTypes[Converter] : unknown

type Choices<Text, Found = never> = Text extends `${' ' | ','}${infer Rest}`
  ? Choices<Rest, Found>
  : Text extends `"${infer Word}"${infer Rest}`
    ? Choices<Rest, Found | Word>
    : Text extends `'${infer Word}'${infer Rest}`
      ? Choices<Rest, Found | Word>
      : Text extends `${infer Word},${infer Rest}`
        ? Choices<Rest, Found | TrimEnd<Word>>
        : Text extends ''
          ? Found
          : Found | TrimEnd<Text>

type TrimEnd<Text> = Text extends `${infer Start} ` ? TrimEnd<Start> : Text

/** What matching one rule gives. `rule` tells apart the rules of one endpoint. */
interface KnownMatch {
  rule: string
  endpoint: string
  values: unknown
}

/**
 * How a rule or a group carries its matches in its type. Each has an optional key of its own, so any rule is assignable
 * to any other, and yet an array of rules keeps the type of each. The blank entry gives all tables a key in common, which
 * the compiler wants of types that have only optional keys.
 */
export type MatchTable<Match extends KnownMatch> = {
  readonly [Each in Match | { rule: ''; endpoint: '' } as `${Each['endpoint']} ${Each['rule']}`]?: Each
}

/** The match of one rule, unless its text or endpoint is only known to be a string. */
export type MatchOfRule<
  Text extends string,
  Endpoint extends string,
  Domain extends string,
  Defaults,
> = string extends Text | Endpoint
  ? never
  : { rule: Text; endpoint: Endpoint; values: RuleParams<Text> & KnownParams<Domain> & Defaults }

type KnownParams<Text extends string> = string extends Text ? unknown : RuleParams<Text>

/** The matches of a union of rules and groups. */
type MatchesOf<Factory> = Factory extends { readonly '~matches'?: infer Table }
  ? Extract<Table[keyof Table], KnownMatch>
  : never

/** The matches of a group's rules, with `Prefix` before each endpoint and the variables of `Text` among the values. */
export type MatchesOfGroup<Factory, Prefix extends string, Text extends string> = string extends Prefix
  ? never
  : MatchesOf<Factory> extends infer Match
    ? Match extends KnownMatch
      ? {
          rule: `${Text}${Match['rule']}`
          endpoint: `${Prefix}${Match['endpoint']}`
          values: Match['values'] & KnownParams<Text>
        }
      : never
    : never

/**
 * What `match` gives for a map of these rules: comparing `endpoint` narrows `values`. A map can gain rules later, so any
 * other endpoint is possible too, and any other value is `unknown`.
 */
export type EndpointMatch<Factory = unknown> = [MatchesOf<Factory>] extends [never]
  ? { endpoint: string; values: Record<string, unknown> }
  :
      | WithOpenValues<MatchesOf<Factory>>
      // Narrowing never rules this member out, so its values must not widen those of any known endpoint.
      | { endpoint: string; values: OpenValues<Intersection<MatchesOf<Factory>>> }

type WithOpenValues<Match> = Match extends KnownMatch
  ? { endpoint: Match['endpoint']; values: OpenValues<Match['values']> }
  : never

type OpenValues<Values> = { [Name in keyof Values]: Values[Name] } & Record<string, unknown>

/** Each value of any of the matches, with a type that fits all those that have it. */
type Intersection<Match> = (
  Match extends KnownMatch
    ? (boxed: { [Name in keyof Match['values']]: [Match['values'][Name]] }) => void
    : never
) extends (boxed: infer Boxed) => void
  ? { [Name in keyof Boxed]: Boxed[Name] extends [unknown] ? Boxed[Name][0] : never }
  : never
