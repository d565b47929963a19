// The command's logic, in this process. What needs a process of its own is in the files beside this one.
import { once } from 'node:events'
import { createServer } from 'node:net'
import { describe, expect, onTestFinished, test } from 'vitest'
import { runCommandLine } from '../../../packages/framework/src/cli/command-line.js'
import { splitGlobalOptions } from '../../../packages/framework/src/cli/global-options.js'
import { capture } from '../../../packages/framework/src/commands/capture.js'
import { appSource } from '../../support/command.js'
import { fileTree } from '../../support/file-tree.js'

async function ampoule(files, ...argv) {
  const [cwd, env] = [process.cwd(), { ...process.env }]
  const printed = { output: '', stdout: '', stderr: '' }
  const { options, args } = splitGlobalOptions(argv)
  process.chdir(fileTree({ 'package.json': '{ "type": "module" }', ...files }))
  try {
    return { exitCode: await capture(printed, () => runCommandLine(options, args)), ...printed }
  } finally {
    process.chdir(cwd)
    for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name]
  }
}

const SHOP = {
  'app.js': appSource(`
app.route('/login', { methods: ['GET', 'POST'], endpoint: 'login' }, () => '')
app.get('/z/<int:id>', { endpoint: 'article' }, () => '')
app.cli.command('init-db').description('Create the tables.').option('-e, --empty').option('--debug')
  .action((options) => console.log(currentApp.name, JSON.stringify(options)))
app.cli.command('env <names...>').action((names) => console.log(JSON.stringify(names.map((name) => process.env[name]))))`),
}

describe('finding the app', () => {
  const make = `import { Ampoule } from 'ampoule'
const make = (name = 'found') => {
  const app = new Ampoule(import.meta.url)
  app.cli.command('who').action(() => console.log(name))
  return app
}
`
  test.each([
    ['app.js', 'export default make()', []],
    ['app.mjs', 'export const app = make()', []],
    ['src/app.js', 'export const createApp = async () => make()', []],
    ['app.js', 'export default async () => make()', []],
    ['app.js', 'export default Promise.resolve(make())', []],
    ['app.js', 'export const shop = make()', []],
    ['app.js', "export default (environ, start) => ''; export const app = make()", []],
    ['web/app.js', 'export default make()', ['--app', 'web']],
    ['main.js', 'export default make()', ['-A', 'main']],
    ['main.js', "export default make('no'); export const b = make()", ['--app=main.js:b']],
    ['main.js', 'export const build = (name) => make(name ?? 0)', ['--app', 'main.js:build("found")']],
  ])('%s with `%s` and %j', async (file, source, flags) => {
    expect((await ampoule({ [file]: make + source }, ...flags, 'who')).output).toBe('found\n')
  })

  test('AMPOULE_APP names it, from .env too, and --app after the command wins', async () => {
    const files = {
      '.env': 'AMPOULE_APP=a.js',
      'a.js': `${make}export default make('a')`,
      'b.js': `${make}export default make('b')`,
    }
    expect((await ampoule(files, 'who')).output).toBe('a\n')
    expect((await ampoule(files, 'who', '--app', 'b.js')).output).toBe('b\n')
  })

  test.each([
    [undefined, [], /no app\.ts or app\.js/],
    ['', ['--app', 'nope.ts'], /Could not find the app nope\.ts/],
    ['export const x = 1', [], /exports no app/],
    ['export const x = 1', ['--app', 'app:x'], /"x" of app\.js is not an app/],
    ['export const x = 1', ['--app', 'app:y'], /no export named y/],
    ['export const createApp = () => {}', [], /did not return an app/],
    ['export const a = make(), b = make()', [], /several apps/],
    ["export default (environ, start) => ''", [], /needs an Ampoule app/],
    ['', ['--app', 'app:make(dev)'], /must be JSON/],
  ])('`%s` with %j is one line', async (source, flags, message) => {
    const result = await ampoule(source === undefined ? {} : { 'app.js': make + source }, 'routes', ...flags)
    expect(result).toMatchObject({ exitCode: 1, stdout: '', stderr: expect.stringMatching(/^error: .*\n$/) })
    expect(result.stderr).toMatch(message)
  })

  test('an app that throws on import shows its stack', async () => {
    const result = await ampoule({ 'app.js': "throw new Error('no database')" }, 'routes')
    expect(result).toMatchObject({
      exitCode: 1,
      stderr: expect.stringMatching(/no database\n +at .*app\.js:1/),
    })
  })

  test('app.run() in the file starts no server', async () => {
    const result = await ampoule(
      { 'app.js': appSource('await (await app.run({ port: 0 })).close()') },
      'routes',
    )
    expect(result).toMatchObject({ exitCode: 0, stderr: expect.stringContaining('app.run() is ignored') })
    expect(result.stdout).not.toContain('Running')
  })
})

describe('env files', () => {
  const read = async (files, ...args) =>
    JSON.parse((await ampoule({ ...SHOP, ...files }, 'env', ...args)).output)

  test.each([
    ['a byte order mark and CRLF', '\ufeffT_A=1\r\nT_B="two words"\r\n'],
    ['UTF-16', Buffer.from('\ufeffT_A=1\r\nT_B=two words', 'utf16le')],
    [
      'comments, export and spaces',
      "# it's = here\n  \n export T_A = 1 # one\n\tT_B='two words' # \"2\"\n# end",
    ],
  ])('are read with %s', async (_, content) => {
    expect(await read({ '.env': content }, 'T_A', 'T_B')).toEqual(['1', 'two words'])
  })

  test('a value may be empty, or span lines in quotes', async () => {
    const files = { '.env': 'T_A=\nT_B="a\nb#c\\nd"\nT_C=x=y' }
    expect(await read(files, 'T_A', 'T_B', 'T_C')).toEqual(['', 'a\nb#c\nd', 'x=y'])
  })

  test.each([
    [String.raw`"say \"hi\" twice" # note`, 'say "hi" twice'],
    [String.raw`"{\"dir\":\"C:\\new\d\"}\n"`, '{"dir":"C:\\new\\d"}\n'],
    [String.raw`'it\'s\n'`, "it's\\n"],
    ['"two \\"long\\" \nlines"', 'two "long" \nlines'],
    [String.raw`"C:\dir\\sub\"`, 'C:\\dir\\\\sub\\'],
    ['plain # note#1', 'plain'],
    [' # note', ''],
    ['"a"# note', 'a'],
    [`'$\{HOME}'`, `$\{HOME}`],
  ])('the value %s is read with no warning', async (written, value) => {
    expect(await read({ '.env': `T_A=${written}\nT_B="next"` }, 'T_A', 'T_B')).toEqual([value, 'next'])
  })

  test.each([
    ['p4ss#secret', 'p4ss', 'write T_A="the value"'],
    ['#secret', '', 'starts a comment'],
    [' two words#secret # note', 'two words', 'starts a comment'],
    [String.raw`"a \"#secret\""`, 'a \\', 'another kind of quote'],
    ['“secret”', '“secret”', 'curly quotes'],
    [`"$\{HOME}/secret"`, `$\{HOME}/secret`, 'not expanded'],
  ])(
    'the value %s is read as ever, with a warning that does not quote it',
    async (written, value, advice) => {
      const { stdout, stderr } = await ampoule({ ...SHOP, '.env': `\nT_A=${written}\n` }, 'env', 'T_A')
      expect(JSON.parse(stdout)).toEqual([value])
      expect(stderr).toMatch(/^warning: .*\.env, line 2: [^\n]*\n$/)
      expect([stderr.includes(advice), stderr.includes('secret')]).toEqual([true, false])
    },
  )

  test('the real environment beats --env-file, which beats .env', async () => {
    const files = { '.env': 'PATH=no\nT_A=usual\nT_B=usual', 'prod.env': 'PATH=no\nT_A=named' }
    const values = await read(files, 'PATH', 'T_A', 'T_B', '--env-file', 'prod.env')
    expect(values).toEqual([process.env.PATH, 'named', 'usual'])
  })

  test('a folder named .env is passed over', async () => {
    expect(await read({ '.env/pyvenv.cfg': '' }, 'T_A')).toEqual([null])
  })

  test.each([
    ['T_A=1\nsecret\nT_B=2', /line 2 is not NAME=value/],
    ['T_A="secret\nT_B=2', /line 1 has a quote/],
    [Buffer.from('T_A=secret\xe9', 'latin1'), /not valid UTF-8/],
  ])('%j is refused without being quoted', async (content, message) => {
    const { exitCode, stderr } = await ampoule({ ...SHOP, '.env': content }, 'routes')
    expect([exitCode, stderr.includes('secret')]).toEqual([1, false])
    expect(stderr).toMatch(message)
  })
})

describe('routes', () => {
  test('prints a table, by endpoint', async () => {
    expect((await ampoule(SHOP, 'routes')).output).toBe(`Endpoint  Methods    Rule
--------  ---------  -----------------------
article   GET        /z/<int:id>
login     GET, POST  /login
static    GET        /static/<path:filename>
`)
  })

  test('prints JSON, in another order, with all methods', async () => {
    const rows = JSON.parse(
      (await ampoule(SHOP, 'routes', '--json', '--sort', 'rule', '--all-methods')).output,
    )
    expect(rows.map(({ endpoint }) => endpoint)).toEqual(['login', 'static', 'article'])
    expect(rows[0]).toEqual({
      endpoint: 'login',
      methods: ['GET', 'HEAD', 'OPTIONS', 'POST'],
      rule: '/login',
    })
  })

  test('shows subdomains where there are any', async () => {
    const files = { 'app.js': appSource("app.get('/', { subdomain: 'api', endpoint: 'a' }, () => '')") }
    const { output } = await ampoule(files, 'routes', '--sort', 'domain')
    expect(output).toMatch(/Methods +Subdomain +Rule\n.*\nstatic.*\na +GET +api +\/\n/)
  })
})

describe('help and mistakes', () => {
  test.each([[[]], [['--help']], [['help']]])("%j lists the app's commands", async (args) => {
    const { exitCode, stdout } = await ampoule(SHOP, ...args)
    expect(exitCode).toBe(0)
    expect(stdout).toMatch(/--app[\s\S]*\n {2}serve[\s\S]*\n {2}init-db +Create the tables\./)
  })

  test('help needs no working app', async () => {
    expect((await ampoule({}, '--help')).stdout).toMatch(/routes[\s\S]*Could not find an app/)
    expect((await ampoule({ 'app.js': 'throw new Error("oh")' }, '--help')).stdout).toMatch(/Error: oh/)
    expect((await ampoule({}, 'help', 'run')).stdout).toMatch(/--no-reload[\s\S]*--debug/)
    expect((await ampoule({}, '--version')).stdout).toMatch(/^Ampoule \d+\.\d+\.\d+\n/)
  })

  test("an app's command has its own help, -e and --debug", async () => {
    expect((await ampoule(SHOP, 'help', 'init-db')).stdout).toContain('Usage: ampoule init-db')
    expect((await ampoule(SHOP, 'init-db', '-e', '--debug')).output).toBe('app {"empty":true,"debug":true}\n')
  })

  test('a mistyped command gets a suggestion', async () => {
    expect((await ampoule(SHOP, 'init-bd')).stderr).toContain('Did you mean init-db?')
    expect((await ampoule({}, 'rnu')).stderr).toMatch(/^error: unknown command 'rnu'/)
  })

  test.each([
    [['run', '--port', '80a'], /whole number from 0 to 65535/],
    [['run', '--host', ''], /must not be empty/],
    [['run', '--cert', 'app.js'], /go together/],
    [['run', '--cert', 'app.js', '--key', 'app.js'], /Cannot use app\.js/],
    [['run', '--app'], /argument missing/],
    [['run', '-e', 'nope.env'], /no env file at nope\.env/],
    [['--nonsense'], /unknown option/],
    [['serve', '--workers', '0'], /whole number from 1/],
    [['serve', '--shutdown-timeout', 'soon'], /number of seconds/],
    [['serve', '--socket', 'app.js'], /not a socket/],
    [['serve', '--socket', 'no/such.sock'], /Cannot listen on no\/such\.sock/],
    [['serve', '--socket', 'x'.repeat(200)], /too long/],
    [['serve', '--socket', 'a.sock', '--port', '1'], /not both/],
  ])('%j is one line', async (args, message) => {
    const { exitCode, stderr } = await ampoule(SHOP, ...args)
    expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/^error: .*\n$/)])
    expect(stderr).toMatch(message)
  })

  test.each([[['run']], [['run', '--reload']], [['serve']], [['serve', '-w', '2']]])(
    '%j on a busy port is one line',
    async (args) => {
      const holder = createServer().listen(0, '127.0.0.1')
      onTestFinished(() => void holder.close())
      await once(holder, 'listening')
      const { port } = holder.address()
      const { exitCode, output } = await ampoule({ ...SHOP, '.env': `PORT=${port}` }, ...args)
      expect([exitCode, output]).toEqual([
        1,
        expect.stringMatching(`^error: Port ${port} is already in use.*\n$`),
      ])
    },
  )
})
