import type { Atom, Choice, Run } from './atoms.js'

// Only a custom regex can make the walk back up. These bound the characters that it may then look at.
const BASE_EFFORT = 200_000
const EFFORT_PER_CHARACTER = 64

/**
 * Gives each atom its piece of `text`, as a backtracking regex would, but in linear time: a pass from the right
 * marks where each atom can start, so the walk from the left never takes a wrong turn.
 */
export function splitAmong(atoms: readonly Atom[], text: string): string[] | undefined {
  const characters = Array.from(text)
  const starts = markStarts(atoms, characters)
  const offsets = offsetsOf(characters)
  const pieces: string[] = []
  let effort = BASE_EFFORT + (EFFORT_PER_CHARACTER + 2 * atoms.length) * characters.length

  function place(index: number, start: number): boolean {
    const atom = atoms[index]
    const canStart = starts[index]
    if (!canStart?.[start]) return false
    if (atom === undefined) return true
    const ends =
      atom.type === 'run' ? endsOfRun(atom, characters, start) : endsOfChoice(atom, characters, start)
    const check = atom.type === 'run' ? atom.check : undefined
    effort -= ends.length
    for (const end of ends) {
      if (effort < 0) return false
      if (!starts[index + 1]?.[end]) continue
      const piece = text.slice(offsets[start], offsets[end])
      if (check) effort -= piece.length
      if ((check === undefined || check.test(piece)) && place(index + 1, end)) {
        pieces[index] = piece
        return true
      }
    }
    canStart[start] = 0
    return false
  }

  return place(0, 0) ? pieces : undefined
}

/** For each atom, and for the end, the positions from which the remaining atoms can take the remaining text. */
function markStarts(atoms: readonly Atom[], characters: string[]): Uint8Array[] {
  let following: Uint8Array = new Uint8Array(characters.length + 1)
  following[characters.length] = 1
  const starts = [following]
  for (const atom of atoms.toReversed()) {
    following =
      atom.type === 'run' ? markRun(atom, characters, following) : markChoice(atom, characters, following)
    starts.unshift(following)
  }
  return starts
}

function markRun(atom: Run, characters: string[], following: Uint8Array): Uint8Array {
  const marks = new Uint8Array(following.length)
  let runEnd = characters.length
  let nearestEnd = Infinity
  for (let start = characters.length; start >= 0; start--) {
    const character = characters[start]
    if (character !== undefined && !atom.characters.has(character)) runEnd = start
    if (following[start + atom.min]) nearestEnd = start + atom.min
    if (nearestEnd <= Math.min(runEnd, start + atom.max)) marks[start] = 1
  }
  return marks
}

function markChoice(atom: Choice, characters: string[], following: Uint8Array): Uint8Array {
  const marks = new Uint8Array(following.length)
  for (const text of atom.texts) {
    for (let start = 0; start < marks.length; start++) {
      const end = endOfText(text, characters, start)
      if (end !== undefined && following[end]) marks[start] = 1
    }
  }
  return marks
}

/** Where the run could end, in the order that it prefers. */
function endsOfRun(atom: Run, characters: string[], start: number): number[] {
  const ends: number[] = []
  for (let length = 0; length <= atom.max; length++) {
    if (length >= atom.min) ends.push(start + length)
    const next = characters[start + length]
    if (next === undefined || !atom.characters.has(next)) break
  }
  return atom.lazy ? ends : ends.reverse()
}

function endsOfChoice(atom: Choice, characters: string[], start: number): number[] {
  return atom.texts.flatMap((text) => endOfText(text, characters, start) ?? [])
}

function endOfText(text: string, characters: string[], start: number): number | undefined {
  let end = start
  for (let offset = 0; offset < text.length; end++) {
    const character = characters[end]
    if (character === undefined || !text.startsWith(character, offset)) return undefined
    offset += character.length
  }
  return end
}

/** Lengths count characters, while slicing counts UTF-16 units. */
function offsetsOf(characters: string[]): Uint32Array {
  const offsets = new Uint32Array(characters.length + 1)
  let offset = 0
  let index = 0
  for (const character of characters) {
    offset += character.length
    offsets[++index] = offset
  }
  return offsets
}
