const CHARACTER_CLASSES = {
  digit: { regex: '\\d', has: (character: string): boolean => character >= '0' && character <= '9' },
  hex: {
    regex: '[0-9A-Fa-f]',
    has: (character: string): boolean => '0123456789ABCDEFabcdef'.includes(character),
  },
  segment: { regex: '[^/]', has: (character: string): boolean => character !== '/' },
  anything: { regex: '[^]', has: (): boolean => true },
}

/** From `min` to `max` characters of one class: as many as will fit or, if `lazy`, as few. */
export interface Run {
  readonly type: 'run'
  readonly characters: { regex: string; has(character: string): boolean }
  readonly min: number
  readonly max: number
  readonly lazy: boolean
  /** A custom converter's regex, which the run's text must match as well. */
  readonly check?: RegExp
}

/** One of some fixed texts, the earliest that fits. */
export interface Choice {
  readonly type: 'choice'
  readonly texts: readonly string[]
}

/** A step of a built-in converter's syntax. Unlike a regex, a row of these can be matched in linear time. */
export type Atom = Run | Choice

/** Makes a greedy run. */
export function run(characters: keyof typeof CHARACTER_CLASSES, min = 1, max = Infinity): Run {
  return { type: 'run', characters: CHARACTER_CLASSES[characters], min, max, lazy: false }
}

/** Makes a choice between texts. */
export function choice(...texts: string[]): Choice {
  return { type: 'choice', texts }
}

/** The source of a regex that matches what the atoms match. */
export function regexOf(atoms: readonly Atom[]): string {
  return atoms.map((atom) => (atom.type === 'run' ? regexOfRun(atom) : regexOfChoice(atom))).join('')
}

function regexOfRun({ characters, min, max, lazy }: Run): string {
  return `${characters.regex}{${min},${max === Infinity ? '' : max}}${lazy ? '?' : ''}`
}

function regexOfChoice({ texts }: Choice): string {
  return `(?:${texts.map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|')})`
}
