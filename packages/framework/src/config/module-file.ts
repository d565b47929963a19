import { readFileSync, realpathSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { CODE_FOLDER } from '../code-folder.js'
import { lazy } from '../lazy.js'
import { isDataFile, readDataFile } from './data-file.js'
import { brokenFile, type Place, placeAfter } from './errors.js'
import { readTextFile } from './text-file.js'

// Hidden from bundlers: the compiler runs a program of its own, which no bundle can hold.
const tsx = lazy((): { require(id: string, from: string): unknown } =>
  modules().createRequire(CODE_FOLDER)('tsx/cjs/api'),
)
const modules = lazy(() => process.getBuiltinModule('node:module'))
const childProcess = lazy(() => process.getBuiltinModule('node:child_process'))

const TYPESCRIPT = /\.[cm]?ts$/
const ASSIGNMENT = /(?<=^(?:const |let |var )?)[A-Z][A-Z\d_]* *=/m

/** The part of Node's loader that runs source text, which `require` hooks have always relied on. */
interface Compilable {
  _compile(source: string, filename: string): void
}

/** Runs the ES, CommonJS or TypeScript module at `path`, and gives its exports. */
export function readModule(path: string): object {
  if (isDataFile(path)) return readDataFile(path)
  const source = readTextFile(path)
  refuseBareAssignments(path, source)
  const realPath = realpathSync(path)
  let exports: unknown
  try {
    exports = run(realPath, source)
  } catch (error) {
    throw brokenFile(path, reasonFor(error), placeOf(error, realPath, source), error)
  }
  if (Object(exports) === exports && !(exports instanceof Promise)) return exports as object
  throw brokenFile(path, 'it must export an object of keys and values.')
}

/** A file pasted from Flask runs as a script, where it would set globals and load nothing. */
function refuseBareAssignments(path: string, source: string): void {
  const assignment = ASSIGNMENT.exec(source)
  if (assignment === null || /\bexports?\b/.test(source)) return
  const reason = `it exports nothing. Write "export const ${assignment[0]} ...", or use a .toml file.`
  throw brokenFile(path, reason, placeAfter(source.slice(0, assignment.index)))
}

function run(path: string, source: string): unknown {
  const isUtf8 = !readFileSync(path).includes(0)
  if (TYPESCRIPT.test(path)) {
    if (isUtf8) return tsx().require(path, path)
    throw new Error('TypeScript must be saved as UTF-8.')
  }
  const requireBeside = modules().createRequire(path)
  if (isUtf8) {
    // Each app gets objects of its own, where Node allows it: an ES module runs only once.
    delete requireBeside.cache[path]
    return requireBeside(path)
  }
  const module = new (modules().Module)(path) as NodeJS.Module & Compilable
  module.filename = path
  module.paths = requireBeside.resolve.paths('package') ?? []
  module._compile(source, path)
  return module.exports
}

function reasonFor(error: unknown): string {
  if (!(error instanceof Error)) return String(error)
  return (error as NodeJS.ErrnoException).code === 'ERR_REQUIRE_ASYNC_MODULE'
    ? 'it has a top-level await. Load it with fromObject(await import(...)).'
    : error.message
}

function placeOf(error: unknown, path: string, source: string): Place | undefined {
  const stack = (error instanceof Error && error.stack) || ''
  const place = placeIn(stack, pathToFileURL(path).href) ?? placeIn(stack, path)
  if (place !== undefined || !(error instanceof SyntaxError)) return place
  // Node tells where an ES module's syntax error is only when it prints the error itself.
  const check = ['--input-type=module', '--check']
  const { stderr } = childProcess().spawnSync(process.execPath, check, {
    input: source,
    env: {},
    encoding: 'utf8',
  })
  return placeIn(stderr ?? '', '[stdin]')
}

/** Finds `file:line:column`, or else `file:line` above the line's text and a caret. */
function placeIn(report: string, file: string): Place | undefined {
  for (const after of report.split(`${file}:`).slice(1)) {
    const [, line, column, indent = ''] = /^(\d+)(?::(\d+)|\n.*\n([ \t]*))/.exec(after) ?? []
    if (line === undefined) continue
    // The TypeScript compiler counts columns from 0.
    const start = /^\d+:\d+: ERROR/.test(after) ? 1 : 0
    return { line: Number(line), column: column === undefined ? indent.length + 1 : Number(column) + start }
  }
  return undefined
}
