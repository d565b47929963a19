// Builds the packages. It needs only Node and the installed dependencies.
// tsc checks the source and writes the types. The code is bundled, because Node takes several times as long to import
// hundreds of small modules. A running app or test may be reading dist, so whole files are moved in from elsewhere.
import { spawnSync } from 'node:child_process'
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, isAbsolute, join, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build as bundle } from 'rolldown'

const packages = fileURLToPath(new URL('../packages', import.meta.url))
const compiler = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc')

/**
 * What is built, in order. `entries` are imported, or started by their path, from outside the part. The template engine
 * and the extensions go into a `folder` of the framework's dist, so that one install of `ampoule` brings them. To be
 * installed alone, the engine is built once more, with a copy of the toolkit's modules that it `borrows`.
 */
const PARTS = [
  { name: 'toolkit', entries: ['index'] },
  { name: 'jinja', entries: ['index'], borrows: ['http/json', 'http/markup', 'options'] },
  { name: 'jinja', entries: ['index'], into: 'framework', folder: 'jinja' },
  { name: 'framework', entries: ['index', 'toolkit', 'cli/main', 'cli/loading/hooks'] },
  {
    name: 'extensions',
    entries: readdirSync(join(packages, 'extensions/src'), { withFileTypes: true })
      .filter((entry) => entry.isDirectory())
      .map(({ name }) => `${name}/index`),
    into: 'framework',
    folder: 'extensions',
  },
]

/** The built code reaches our other packages through `imports` in package.json, so it depends on no unpublished name. */
const IMPORTS = { '@ampoule/toolkit': '#toolkit', '@ampoule/jinja': '#jinja' }

/** Other packages. Without the exception, a helper that the bundler adds would be imported from one that users lack. */
const EXTERNAL = /^(?![./\0]|@oxc-project\/runtime)/

async function build({ name, entries, into = name, folder = '', borrows }) {
  // Beside dist, so that the relative paths in source maps hold after the move.
  const staging = mkdtempSync(join(packages, into, '.build-'))
  const [project, output] = [join(packages, name), join(staging, folder)]
  try {
    if (!writeTypes(project, output)) process.exitCode = 1
    await writeCode(project, entries, output)
    if (borrows) await copyFromToolkit(borrows, join(output, 'toolkit'))
    const others = PARTS.filter((part) => part.into === name).map((part) => part.folder + sep)
    replaceContents(join(packages, into, 'dist', folder), output, others)
  } finally {
    rmSync(staging, { recursive: true, force: true })
  }
}

function writeTypes(project, output) {
  const args = [compiler, '--project', project, '--outDir', output]
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit' })
  for (const file of filesIn(output).map((path) => join(output, path))) {
    const text = readFileSync(file, 'utf8')
    writeFileSync(
      file,
      text.replace(/(?<=(?:from |import\(|module )['"])@ampoule\/\w+/g, (name) => IMPORTS[name]),
    )
  }
  return status === 0
}

async function writeCode(project, entries, dir) {
  const libraries = join(project, 'src/libraries.ts')
  const output = { dir, sourcemap: true, keepNames: true, minifyInternalExports: false }
  const keepLibrariesApart = {
    name: 'libraries',
    resolveId: (id) =>
      id.endsWith('/libraries.js')
        ? { id: libraries.replace(/src.libraries\.ts$/, 'src/libraries.cjs'), external: true }
        : null,
  }
  await bundle({
    cwd: project,
    input: Object.fromEntries(entries.map((entry) => [entry, `src/${entry}.ts`])),
    external: EXTERNAL,
    platform: 'node',
    plugins: [keepLibrariesApart],
    output: { ...output, chunkFileNames: '[name].js', paths: IMPORTS },
  })
  if (!existsSync(libraries)) return
  await bundle({
    cwd: project,
    input: libraries,
    external: EXTERNAL,
    platform: 'node',
    output: { ...output, format: 'cjs', entryFileNames: '[name].cjs' },
  })
}

/** Writes the toolkit's `modules` as one file. It is CommonJS, so that bundlers can follow its libraries. */
async function copyFromToolkit(modules, dir) {
  const toolkit = join(packages, 'toolkit')
  const reexport = (from) => modules.map((name) => `export * from ${JSON.stringify(from(name))}\n`).join('')
  const entry = {
    name: 'entry',
    resolveId: (id) => (id === 'index' ? '\0index' : null),
    load: (id) => (id === '\0index' ? reexport((name) => join(toolkit, `src/${name}.ts`)) : null),
  }
  await bundle({
    cwd: toolkit,
    input: 'index',
    external: (id) => id !== 'index' && !isAbsolute(id) && EXTERNAL.test(id),
    platform: 'node',
    plugins: [entry],
    treeshake: { manualPureFunctions: ['lazy'] },
    output: { file: join(dir, 'index.cjs'), format: 'cjs', keepNames: true },
  })
  for (const name of modules) cpSync(join(toolkit, `dist/${name}.d.ts`), join(dir, `${name}.d.ts`))
  writeFileSync(
    join(dir, 'index.d.ts'),
    reexport((name) => `./${name}.js`),
  )
}

function filesIn(folder) {
  const paths = existsSync(folder) ? readdirSync(folder, { recursive: true }) : []
  return paths.filter((path) => /\.(?:c?js|map|ts)$/.test(path))
}

/** Makes `dist` hold what `staging` does, but for the folders of `others`, which other parts fill. */
function replaceContents(dist, staging, others) {
  const before = filesIn(dist).filter((file) => !others.some((folder) => file.startsWith(folder)))
  const after = filesIn(staging)
  const added = after.filter((file) => !before.includes(file))
  const changed = after.filter(
    (file) =>
      before.includes(file) && !readFileSync(join(dist, file)).equals(readFileSync(join(staging, file))),
  )
  // New files go first, as the changed ones may import them.
  for (const file of [...added, ...changed]) {
    mkdirSync(dirname(join(dist, file)), { recursive: true })
    renameSync(join(staging, file), join(dist, file))
  }
  for (const file of before) if (!after.includes(file)) rmSync(join(dist, file), { force: true })
}

for (const part of PARTS) await build(part)
