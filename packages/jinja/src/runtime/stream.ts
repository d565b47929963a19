// For streaming, a template is compiled a second time, to generators. They write to an `Output`, and yield only when
// they must pause. Whoever runs them decides what a pause means, so the same code serves a stream and a plain call.
import { TemplateError } from '../errors.js'
import { type CallSite, call } from './calls.js'
import { callMethod } from './methods.js'
import { markIf } from './printing.js'
import type { Dict } from './values.js'

/** How many characters are gathered into one chunk, unless the template has to wait first. */
const CHUNK_LENGTH = 16_384

/** Why a streamed template pauses: its output is full, it is about to read an iterator, or it awaits a promise. */
type Pause = 'full' | 'iterator' | Promise<unknown>

/** A running part of a streamed template. */
export type Steps<Result = void> = Generator<Pause, Result, unknown>

/** What a compiled function returns: its text, or if it was compiled for streaming, the steps that write it. */
export type Rendered = string | Steps

/** The text that a streamed template has written, and that nobody has taken yet. */
export class Output {
  text = ''
  readonly #limit: number

  constructor(limit = Number.POSITIVE_INFINITY) {
    this.#limit = limit
  }

  get isFull(): boolean {
    return this.text.length >= this.#limit
  }

  write(text: string): void {
    this.text += text
  }

  take(): string {
    const { text } = this
    this.text = ''
    return text
  }
}

/** The key under which a streamed template's macro, block or recursive loop has its `StreamedCall`. */
export const STREAM = Symbol('stream')

/** A call that writes its text to `out`, and doesn't return it. */
export type StreamedCall = (args: readonly unknown[], keywords: Dict | undefined, out: Output) => Steps

/** `call` in a streamed template. If the result is to be printed as it is, `out` is where, and a macro writes there. */
export function* streamCall(
  out: Output | undefined,
  callee: unknown,
  spelling: string,
  site: CallSite,
  args: readonly unknown[],
  keywords?: Dict,
): Steps<unknown> {
  const streamed = streamedCallOf(callee)
  if (!streamed) return call(callee, spelling, site, args, keywords)
  const target = out ?? new Output()
  yield* streamed(args, keywords, target)
  return out ? '' : markIf(site.autoescape, target.text)
}

/** `callMethod` in a streamed template. The method may be a macro, as in `forms.field()` or `self.title()`. */
export function* streamMethod(
  out: Output | undefined,
  object: unknown,
  name: string,
  spelling: string,
  site: CallSite,
  args: readonly unknown[],
  keywords?: Dict,
): Steps<unknown> {
  // Read by its descriptor, so that no getter runs twice.
  const member =
    object instanceof Map ? object.get(name) : Object.getOwnPropertyDescriptor(object ?? {}, name)?.value
  if (streamedCallOf(member)) return yield* streamCall(out, member, spelling, site, args, keywords)
  return callMethod(object, name, spelling, site, args, keywords)
}

function streamedCallOf(callee: unknown): StreamedCall | undefined {
  return (callee as { [STREAM]?: StreamedCall } | null | undefined)?.[STREAM]
}

/** The whole text of a streamed part, for a caller that can't pause, such as a filter that was given a macro. */
export function captureNow(start: (out: Output) => Steps): string {
  return [...syncChunks(start)].join('')
}

/** The chunks of a template, which fails if it has to wait. */
export function* syncChunks(start: (out: Output) => Steps): Generator<string, void, undefined> {
  const out = new Output(CHUNK_LENGTH)
  const steps = start(out)
  try {
    let step = steps.next()
    while (!step.done) {
      if (step.value === 'full') yield out.take()
      if (typeof step.value === 'string') step = steps.next()
      else {
        step.value.catch(() => {})
        step = steps.throw(cannotWait())
      }
    }
    if (out.text !== '') yield out.take()
  } finally {
    for (const closing of stop(steps)) closing.catch(() => {})
  }
}

/** The error for an async iterable where nothing can wait for it. */
export function cannotWait(): TemplateError {
  return new TemplateError(
    "An async iterable can't be waited for here. Loop over it in a streamed template, or collect its items first",
  )
}

/** Ends `steps` where they are. Each open loop closes its iterator, and gives the promise of that. */
function stop(steps: Steps): Promise<unknown>[] {
  const closings: Promise<unknown>[] = []
  for (let step = steps.return(); !step.done; step = steps.next()) closings.push(Promise.resolve(step.value))
  return closings
}

/** The chunks of a template, each rendered when it is asked for. */
export class ChunkStream implements AsyncIterableIterator<string> {
  readonly #out = new Output(CHUNK_LENGTH)
  readonly #chunks: AsyncGenerator<string, void, undefined>
  #hasSent = false
  #isClosed = false
  /** Pending until the event loop's next turn. */
  #turn: NodeJS.Immediate | undefined
  /** Ends the present sleep in `#run`. */
  #wake: (() => void) | undefined

  /** `explain` is given what the template throws, and returns what the reader gets. */
  constructor(start: (out: Output) => Steps, explain: (error: unknown) => unknown) {
    this.#chunks = this.#run(start(this.#out), explain)
  }

  [Symbol.asyncIterator](): this {
    return this
  }

  next(): Promise<IteratorResult<string>> {
    return this.#chunks.next()
  }

  /** Ends the template and its loops' iterators, even while it waits for one. */
  return(): Promise<IteratorResult<string>> {
    this.#isClosed = true
    this.#wake?.()
    return this.#chunks.return()
  }

  async *#run(steps: Steps, explain: (error: unknown) => unknown): AsyncGenerator<string, void, undefined> {
    try {
      let step = steps.next()
      while (!step.done) {
        const pause = step.value
        let outcome: PromiseSettledResult<unknown> | undefined
        if (typeof pause === 'string') {
          // An iterator's first item may take long even if it is synchronous, so the top of the page goes first.
          if (pause === 'full' || (!this.#hasSent && this.#out.text !== '')) yield this.#take()
        } else {
          const settle = (result: PromiseSettledResult<unknown>): void => {
            outcome = result
            this.#wake?.()
          }
          pause.then(
            (value) => settle({ status: 'fulfilled', value }),
            (reason) => settle({ status: 'rejected', reason }),
          )
          // Items that are ready at once share a chunk. If the event loop turns first, the wait is a real one.
          while (!outcome && !this.#isClosed) {
            if (!this.#turn && this.#out.text !== '') yield this.#take()
            else await this.#sleep()
          }
        }
        if (this.#isClosed) return
        this.#watchForTurn()
        step = outcome?.status === 'rejected' ? steps.throw(outcome.reason) : steps.next(outcome?.value)
      }
      if (this.#out.text !== '') yield this.#take()
    } catch (error) {
      // Before the first chunk the text is held back, so that the reader can still send an error page in its place.
      if (this.#hasSent && this.#out.text !== '') yield this.#take()
      throw explain(error)
    } finally {
      await Promise.all(stop(steps))
    }
  }

  #take(): string {
    this.#hasSent = true
    return this.#out.take()
  }

  #sleep(): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve
    })
  }

  #watchForTurn(): void {
    this.#turn ??= setImmediate(() => {
      this.#turn = undefined
      this.#wake?.()
    })
  }
}
