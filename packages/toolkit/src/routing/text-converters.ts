import { choice, run } from './atoms.js'
import { BaseConverter, Breadth, nameArguments } from './base-converter.js'
import { hasDotSegment } from './encoding.js'
import type { UrlMap } from './map.js'

interface StringOptions {
  minlength?: number
  maxlength?: number
  length?: number
}

/** `<name>` or `<string(minlength=1, maxlength=9, length=2):name>`: the text of one segment. */
export class StringConverter extends BaseConverter {
  readonly minLength: number
  readonly maxLength: number | undefined

  constructor(map: UrlMap, ...args: unknown[]) {
    super(map)
    const options = nameArguments<StringOptions>(args, {
      minlength: 'count',
      maxlength: 'count',
      length: 'count',
    })
    this.minLength = options.length ?? options.minlength ?? 1
    this.maxLength = options.length ?? options.maxlength
    const max = this.maxLength ?? Infinity
    if (max < this.minLength) throw new RangeError('maxlength is below minlength. Swap them.')
    this.setSyntax(
      [run('segment', this.minLength, max)],
      [Breadth.open, max - this.minLength, -this.minLength],
    )
  }
}

/** `<any(about, help, "a b"):name>`: one of the listed texts. */
export class AnyConverter extends BaseConverter {
  readonly items: readonly string[]

  constructor(map: UrlMap, ...items: unknown[]) {
    super(map)
    if (items.length === 0 || items.some((item) => typeof item === 'object')) {
      throw new TypeError('it takes a list of choices, as in <any(en, de):language>.')
    }
    this.items = [...new Set(items.map(String))]
    const longestFirst = this.items.toSorted().sort((a, b) => b.length - a.length)
    this.setSyntax([choice(...longestFirst)], [Breadth.listed, this.items.length])
  }
}

/** `<path:name>`: text that may span segments. */
export class PathConverter extends BaseConverter {
  override weight = 200
  override partIsolating: boolean | undefined = false

  constructor(map: UrlMap, ...args: unknown[]) {
    super(map)
    nameArguments(args, {})
    this.setSyntax([run('segment', 1, 1), { ...run('anything', 0), lazy: true }], [Breadth.open])
  }

  /** Escapes the slashes that a browser or the map would read as something else, so the value comes back whole. */
  override toUrl(value: unknown): string {
    const path = super.toUrl(value)
    return hasDotSegment(path) ? path.replaceAll('/', '%2F') : path.replace(/^\//, '%2F')
  }
}

/** `<uuid:name>`: a UUID with its hyphens, given in lower case. */
export class UuidConverter extends BaseConverter {
  constructor(map: UrlMap, ...args: unknown[]) {
    super(map)
    nameArguments(args, {})
    const groups = [8, 4, 4, 4, 12].flatMap((length) => [choice('-'), run('hex', length, length)])
    this.setSyntax(groups.slice(1), [Breadth.uuid])
  }

  override toValue(text: string): unknown {
    return text.toLowerCase()
  }

  override toUrl(value: unknown): string {
    return super.toUrl(String(value).toLowerCase())
  }
}
