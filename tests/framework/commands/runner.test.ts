import { text } from 'node:stream/consumers'
import { setImmediate } from 'node:timers/promises'
import { Ampoule, Blueprint, currentApp, g } from 'ampoule'
import { describe, expect, test } from 'vitest'

const newApp = () => new Ampoule(import.meta.url, { name: 'shop' })

function withCommand(action) {
  const app = newApp()
  app.cli.command('go').action(action)
  return app
}

describe('the test runner', () => {
  test('captures the console and both streams, in order, and puts them back', async () => {
    const { log } = console
    const { exit } = process
    const app = withCommand(() => {
      console.log('%d rows', 3)
      console.error('careful')
      process.stdout.write(Buffer.from('é'))
      process.stderr.write('!')
    })
    expect(await app.testCliRunner().invoke(['go'])).toEqual({
      exitCode: 0,
      output: '3 rows\ncareful\né!',
      stdout: '3 rows\né',
      stderr: 'careful\n!',
      exception: undefined,
    })
    expect([console.log, process.exit]).toEqual([log, exit])
  })

  test('an action has an app context across awaits, which is then torn down', async () => {
    const app = withCommand(async () => {
      await setImmediate()
      g.db = currentApp.name
    })
    app.teardownAppContext(async (error) => console.log('closing', g.db, error))
    expect((await app.testCliRunner().invoke('go')).output).toBe('closing shop undefined\n')
  })

  test('what an action throws is the exception, and teardown gets it', async () => {
    const error = new Error('no table')
    const app = withCommand(() => Promise.reject(error))
    const seen = []
    app.teardownAppContext((given) => seen.push(given))
    expect(await app.testCliRunner().invoke(['go'])).toMatchObject({ exitCode: 1, exception: error })
    expect(seen).toEqual([error])
  })

  test.each([
    ['process.exit', () => process.exit(3)],
    ['process.exitCode', () => Object.assign(process, { exitCode: 3 })],
    ['command.error', (_, command) => command.error('no', { exitCode: 3 })],
  ])('%s gives the exit code, and leaves this process alone', async (_, action) => {
    const result = await withCommand(action).testCliRunner().invoke(['go'])
    expect([result.exitCode, result.exception, process.exitCode]).toEqual([3, undefined, undefined])
  })

  test('a usage error and help are printed', async () => {
    const runner = withCommand(() => {}).testCliRunner()
    expect(await runner.invoke(['go', '--fast'])).toMatchObject({
      exitCode: 1,
      stderr: "error: unknown option '--fast'\n",
    })
    expect(await runner.invoke(['go', '--help'])).toMatchObject({
      exitCode: 0,
      stdout: expect.stringContaining('Usage: ampoule go'),
    })
  })

  test('an unknown command fails, also in an app that has none', async () => {
    expect(await newApp().testCliRunner().invoke(['go'])).toMatchObject({
      exitCode: 1,
      stderr: "error: unknown command 'go'\n",
    })
  })

  test('option values do not leak into the next invocation', async () => {
    const app = newApp()
    app.cli
      .command('greet')
      .option('--name <name>', 'who', 'you')
      .option('--tag <tags...>')
      .action((options) => console.log(JSON.stringify(options)))
    const runner = app.testCliRunner()
    const first = await runner.invoke('greet --name "Ada L" --tag a b')
    expect(JSON.parse(first.output)).toEqual({ name: 'Ada L', tag: ['a', 'b'] })
    expect(JSON.parse((await runner.invoke(['greet'])).output)).toEqual({ name: 'you' })
  })

  test('commands that overlap each get their own output', async () => {
    const run = (word, turns) =>
      withCommand(async () => {
        for (let turn = 0; turn < turns; turn++) console.log(await setImmediate(word))
      })
        .testCliRunner()
        .invoke(['go'])
    const results = await Promise.all([run('a', 1), run('b', 3)])
    expect(results.map(({ output }) => output)).toEqual(['a\n', 'b\nb\nb\n'])
  })

  test('gives a command its input and environment for that run alone', async () => {
    const app = withCommand(async () => console.log(await text(process.stdin), process.env.SHOP_MODE))
    const result = await app.testCliRunner().invoke(['go'], { input: 'yes', env: { SHOP_MODE: 'dry' } })
    expect([result.output, process.env.SHOP_MODE]).toEqual(['yes dry\n', undefined])
  })
})

describe("a blueprint's commands", () => {
  function users(options) {
    const blueprint = new Blueprint('users', options)
    blueprint.cli.command('add <name>').action((name) => console.log(name, currentApp.name))
    return blueprint
  }

  test.each([
    [{}, {}, 'users add Ada'],
    [{ cliGroup: 'people' }, {}, 'people add Ada'],
    [{ cliGroup: null }, {}, 'add Ada'],
    [{ cliGroup: 'people' }, { cliGroup: null }, 'add Ada'],
    [{}, { name: 'staff' }, 'staff add Ada'],
  ])('with %j, registered with %j, run as "%s"', async (options, registration, line) => {
    const app = newApp()
    app.registerBlueprint(users(options), registration)
    expect((await app.testCliRunner().invoke(line)).output).toBe('Ada shop\n')
  })

  test('go under each name and each app that it is registered with', async () => {
    const blueprint = users()
    const [shop, other] = [newApp(), new Ampoule(import.meta.url, { name: 'other' })]
    shop.registerBlueprint(blueprint)
    shop.registerBlueprint(blueprint, { name: 'staff' })
    other.registerBlueprint(blueprint)
    expect((await shop.testCliRunner().invoke('users add A')).output).toBe('A shop\n')
    expect((await shop.testCliRunner().invoke('staff add B')).output).toBe('B shop\n')
    expect((await other.testCliRunner().invoke('users add C')).output).toBe('C other\n')
  })

  test("a nested one's go under its dotted name", async () => {
    const [app, admin] = [newApp(), new Blueprint('admin')]
    admin.registerBlueprint(users())
    app.registerBlueprint(admin)
    expect(app.cli.commands.map((command) => command.name())).toEqual(['admin.users'])
  })

  test('are refused once it is registered', () => {
    const blueprint = new Blueprint('late')
    newApp().registerBlueprint(blueprint)
    expect(() => blueprint.cli).toThrow(/after it had been registered/)
  })
})

test('the shell context has app, g and what the processors give', async () => {
  const app = newApp()
  app.shellContextProcessor(() => ({ a: 1, b: 1 }))
  app.shellContextProcessor(async () => ({ b: 2 }))
  const names = await app.makeShellContext()
  expect([Object.keys(names), names.app === app, names.b]).toEqual([['app', 'g', 'a', 'b'], true, 2])
})
