import { readFileSync } from 'node:fs'

const COMMENTS = /\/\*[\s\S]*?\*\/|(?<=^|\s)\/\/.*/g
const ONLY_IN_MODULES = /\bimport\.meta\b|\bcreateRequire\b|^(?:(?:export )?(?:const|let) [^=\n]+= )?await /m
const MODULE_STATEMENT = /^(?:import|export)[ {*]/m
const ONLY_IN_COMMONJS =
  /(?<![.\w$])(?:require\s*\(|module\.exports\b|exports\.\w+\s*=|__dirname\b|__filename\b|export\s*=)/

/** Whether Node needs tsx to run `file`. */
export function needsCompiling(file: string): boolean {
  return /\.(?:[cm]?ts|[jt]sx)$/.test(file)
}

/** Whether `file` is part of an installed package. */
export function isInstalled(file: string): boolean {
  return /[\\/]node_modules[\\/]/.test(file)
}

/**
 * Whether the app's own `file` is written as an ES module, whatever its package.json says. `npm init` makes
 * CommonJS packages, where `import` in JavaScript and a top-level `await` would be errors.
 */
export function isWrittenAsModule(file: string): boolean {
  if (!/\.[jt]sx?$/.test(file) || isInstalled(file)) return false
  const code = readFileSync(file, 'utf8').replace(COMMENTS, '')
  if (!needsCompiling(file) && !MODULE_STATEMENT.test(code)) return false
  return ONLY_IN_MODULES.test(code) || !ONLY_IN_COMMONJS.test(code)
}
