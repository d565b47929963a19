import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { appSource, project, runCommand, startNode } from '../../support/command.js'

const APP =
  appSource(`import { Blueprint, renderTemplate, renderTemplateString, streamTemplate } from 'ampoule'
import { ModuleLoader } from 'ampoule/jinja'
import templates from './built/templates.js'
if (!process.env.FROM_DISK) app.jinjaEnv.loader = new ModuleLoader(templates)
app.templateFilter('shout', (text) => text + '!')
app.registerBlueprint(new Blueprint('shop', { templateFolder: new URL('shop', import.meta.url).pathname }))
async function* rows() { yield '<' }
app.get('/plain', () => renderTemplate('page.html', { rows: ['<'] }))
app.get('/streamed', () => streamTemplate('page.html', { rows: rows() }))
app.get('/string', () => renderTemplateString('a'))
app.config.TESTING = true`)

const CLIENT = `import app from './app.js'
for (const path of process.argv.slice(2)) {
  console.log(await app.testClient().get(path).then(({ text }) => text, ({ message }) => message))
}`

function site() {
  const folder = project({
    'app.js': APP,
    'client.js': CLIENT,
    'templates/base.html': '[{% block body %}{% endblock %}]',
    'templates/.DS_Store': Buffer.from([0, 0xff]),
    'shop/page.html':
      '{% extends "base.html" %}{% block body %}{% for row in rows %}{{ row|shout }}{% endfor %}{% endblock %}',
  })
  const compile = () => runCommand(folder, ['compile-templates', 'built/templates.js'])
  const visit = async (paths, env = {}) =>
    (
      await startNode(folder, ['--disallow-code-generation-from-strings', 'client.js', ...paths], { env })
        .ended
    ).output
  return { folder, compile, visit, module: join(folder, 'built/templates.js') }
}

test('the module renders and streams with no disk and no eval, and what needs eval names the command', async () => {
  const { folder, compile, visit } = site()
  expect(await compile()).toMatchObject({
    exitCode: 0,
    output: 'Compiled 2 templates into built/templates.js.\n',
  })
  expect(await visit(['/plain'], { FROM_DISK: '1' })).toMatch(
    /page.html .* forbids eval.* `ampoule compile-templates FILE`/,
  )
  for (const name of ['templates', 'shop']) rmSync(join(folder, name), { recursive: true })
  expect(await visit(['/plain'], { FROM_DISK: '1' })).toMatch(
    /no template "page.html".*`ampoule compile-templates FILE`/,
  )
  expect(await visit(['/plain', '/streamed', '/string'])).toMatch(
    /^\[&lt;!]\n\[&lt;!]\n.*Move its text to a template file/,
  )
})

test("an app that loads the module is compiled from its files again, even from another release's module", async () => {
  const { folder, compile, visit, module } = site()
  await compile()
  writeFileSync(join(folder, 'templates/base.html'), 'second')
  await compile()
  expect(await visit(['/plain'])).toBe('second\n')
  writeFileSync(module, readFileSync(module, 'utf8').replace(/version: \d+/, 'version: 0'))
  expect((await compile()).exitCode).toBe(0)
  expect(await visit(['/plain'])).toBe('second\n')
})

test('every error is printed with its file and line, and nothing is written', async () => {
  const { folder, compile, module } = site()
  writeFileSync(join(folder, 'templates/base.html'), '{{ a b }}\n{{ a|nope }}')
  writeFileSync(join(folder, 'shop/page.html'), '\n\n{% if a %}')
  writeFileSync(join(folder, 'shop/western.html'), Buffer.from('café', 'latin1'))
  const { exitCode, stderr } = await compile()
  expect(stderr.split('\n')).toEqual([
    'templates/base.html:1: Expected }} but found b',
    'templates/base.html:2: There is no filter named nope',
    'shop/page.html:3: The if block is never closed with {% endif %}',
    expect.stringMatching(/western.html .* save it as UTF-8/),
    '4 errors. built/templates.js was not written.',
    '',
  ])
  expect([exitCode, existsSync(module)]).toEqual([1, false])
})

test("--extensions chooses files, and a loader that can't list its names is a warning", async () => {
  const folder = project({
    'app.js': appSource('app.jinjaEnv.loader = { getSource() {} }'),
    'templates/a.html': '',
    'templates/.env.j2': '',
    'templates/b.vue': '{{ a ? b : c }}',
  })
  const { stdout, stderr } = await runCommand(folder, [
    'compile-templates',
    '--extensions',
    'html,j2',
    'out.mjs',
  ])
  expect([stdout, stderr]).toEqual([
    'Compiled 2 templates into out.mjs.\n',
    expect.stringContaining("can't list"),
  ])
})

test.each([
  [['app.js'], 'is the app itself'],
  [[], 'Name one .js'],
  [['out.js', '--zip'], "unknown option '--zip'"],
])('the arguments %j are refused', async (args, message) => {
  const result = await runCommand(project({ 'app.js': appSource() }), ['compile-templates', ...args])
  expect(result).toMatchObject({ exitCode: 1, stderr: expect.stringContaining(message) })
})

test("an app's own command of this name goes first", async () => {
  const own = "app.cli.command('compile-templates').option('--zip').action((flags) => console.log(flags))"
  const result = await runCommand(project({ 'app.js': appSource(own) }), ['compile-templates', '--zip'])
  expect(result).toMatchObject({ exitCode: 0, output: '{ zip: true }\n' })
})
