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
    ? { [Entry in Variables<Text> as Entry[0]]: Entry[1] }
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
