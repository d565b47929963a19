import { AsyncLocalStorage } from 'node:async_hooks'
import { Console } from 'node:console'
import { Writable } from 'node:stream'
import { StringDecoder } from 'node:string_decoder'
import { CommandExit } from './run-command.js'

type Method = (...args: never[]) => unknown

/** What a command printed. */
export interface Printed {
  /** Both streams, in the order written. */
  output: string
  stdout: string
  stderr: string
}

/**
 * Runs `work`, adding what it prints to `printed`, with a `process.exit` that only throws. Other code that runs
 * meanwhile, a second command too, is not affected.
 */
export async function capture<T>(printed: Printed, work: () => Promise<T>): Promise<T> {
  const inside = new AsyncLocalStorage<true>()
  const stdout = collector(printed, 'stdout')
  const stderr = collector(printed, 'stderr')
  // A test runner's console does not write to process.stdout, so the console is diverted as well.
  const methods = Object.entries(new Console({ stdout, stderr, colorMode: false }))
  const undoes = [
    divert(inside, process.stdout, 'write', stdout.write.bind(stdout)),
    divert(inside, process.stderr, 'write', stderr.write.bind(stderr)),
    divert(inside, process, 'exit', (code?: number) => {
      throw new CommandExit(Number(code ?? process.exitCode ?? 0))
    }),
    ...methods.map(([name, method]) => divert(inside, console, name, method)),
  ]
  try {
    return await inside.run(true, work)
  } finally {
    inside.disable()
    for (const undo of undoes) undo()
  }
}

function collector(printed: Printed, name: 'stdout' | 'stderr'): Writable {
  const decoder = new StringDecoder()
  return new Writable({
    write(chunk: Buffer, _encoding, done): void {
      const text = decoder.write(chunk)
      printed[name] += text
      printed.output += text
      done()
    },
  })
}

/** Sends calls of a method that are made `inside` to `replacement`, and returns the function that undoes this. */
function divert(
  inside: AsyncLocalStorage<true>,
  owner: object,
  name: string,
  replacement: Method,
): () => void {
  const original: Method = Reflect.get(owner, name)
  const diverted: Method = (...args) =>
    inside.getStore() ? replacement(...args) : original.apply(owner, args)
  Reflect.set(owner, name, diverted)
  // If another has been put on top of it, it stays and passes everything on.
  return () => Reflect.get(owner, name) === diverted && Reflect.set(owner, name, original)
}
