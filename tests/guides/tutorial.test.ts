// Follows docs/tutorial.md as a reader would: each step's project is made of the page's own files and commands.
import { execSync } from 'node:child_process'
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { Client } from 'ampoule/toolkit'
import { expect, onTestFinished, test } from 'vitest'
import { filesIn } from '../house/markdown.js'
import { ROOT, read } from '../house/repository.js'
import { project, runCommand, startCommand, startNode } from '../support/command.js'
import { describeWithNginx, startNginx } from '../support/nginx.js'

const [, ...STEPS] = read('docs/tutorial.md').split(/^## \d+\. /m)
const ADA = { username: 'ada', password: 'correct horse' }
const SLOW = { timeout: 120_000 }

/** The reader's folder at the end of `step`, with only the packages that the page has said to install. */
function projectAfter(step) {
  const text = STEPS.slice(0, step).join('')
  const files = filesIn(text)
  const folder = project(files)
  for (const [, names] of text.matchAll(/^npm install (?:--save-dev )?(?!git\+|-)(.+)$/gm)) {
    for (const name of names.split(' ')) {
      const link = join(folder, 'node_modules', name)
      mkdirSync(dirname(link), { recursive: true })
      symlinkSync(join(ROOT, 'node_modules', name), link)
    }
  }
  for (const [command] of text.matchAll(/^node -e .+$/gm)) execSync(command, { cwd: folder })
  return { folder, files }
}

const typeCheck = (folder) => startNode(folder, ['node_modules/typescript/bin/tsc']).ended

/** Type-checks the project of `step`, and serves it as `npm run dev` does. */
async function runStep(step) {
  const { folder, files } = projectAfter(step)
  expect(await typeCheck(folder)).toMatchObject({ output: '', exitCode: 0 })
  const [, ...args] = JSON.parse(files['package.json']).scripts.dev.split(' ')
  const url = await startCommand(folder, [...args, '--no-reload', '--port', '0']).url()
  const client = new Client(url)
  const submit = async (path, form = {}) => (await client.post(path, { form, followRedirects: true })).text
  return { folder, files, client, submit }
}

/** Runs the sample command of step 2 in `folder`, whose later `blog.ts` no longer has it. */
async function addSample(folder) {
  const earlier = projectAfter(2).folder
  mkdirSync(join(folder, 'instance'), { recursive: true })
  symlinkSync(join(folder, 'instance'), join(earlier, 'instance'))
  expect(await runCommand(earlier, ['blog', 'sample'])).toMatchObject({ output: '', exitCode: 0 })
}

test('step 1 answers', SLOW, async () => {
  const { client } = await runStep(1)
  expect((await client.get('/')).text).toBe('Hello, blog!')
})

test('step 2 lists the sample as JSON', SLOW, async () => {
  const { folder, client } = await runStep(2)
  expect((await client.get('/')).json).toEqual([])
  await addSample(folder)
  expect((await client.get('/')).json).toMatchObject([{ title: 'First post', author: 'sample' }])
})

test('step 3 shows it as a page, escaped', SLOW, async () => {
  const { folder, client } = await runStep(3)
  await addSample(folder)
  expect((await client.get('/')).text).toContain('Tags such as &lt;b&gt; stay text.')
  expect((await client.get('/static/style.css')).mimetype).toBe('text/css')
})

test('step 4 refuses a form, and then registers', SLOW, async () => {
  const { submit } = await runStep(4)
  expect(await submit('/auth/register', { ...ADA, password: 'short' })).toMatch(
    /value="ada".*Use at least 8/s,
  )
  expect(await submit('/auth/register', ADA)).toContain('Your account is ready.')
  expect(await submit('/auth/register', ADA)).toContain('The name ada is taken.')
})

test('step 5 logs in and out, but not as the sample user', SLOW, async () => {
  const { folder, submit } = await runStep(5)
  await addSample(folder)
  expect(await submit('/auth/login', { username: 'sample', password: '' })).toContain('Wrong username')
  await submit('/auth/register', ADA)
  expect(await submit('/auth/login', ADA)).toContain('Hello, ada')
  expect(await submit('/auth/logout')).toContain('>Log in</a>')
})

test("step 6 lets a user write and edit, but not another's post", SLOW, async () => {
  const { folder, files, client, submit } = await runStep(6)
  await addSample(folder)
  await submit('/auth/register', ADA)
  expect(await submit((await client.get('/create')).location, ADA)).toContain('<h1>New post</h1>')
  const index = await submit('/create', { title: 'Tide pools', body: '' })
  expect(index.match(/\/\d+\/update/g)).toEqual(['/2/update'])
  expect((await client.get('/2/update')).text).toContain('value="Tide pools"')
  expect(await submit('/2/update', { title: 'Rock pools', body: '' })).toContain('<h2>Rock pools</h2>')
  expect((await client.get('/1/update')).text).toMatch(/<h1>Error 403<.*Only its author/s)
  expect((await client.get('/nowhere')).text).toContain('<h1>Error 404</h1>')

  writeFileSync(join(folder, 'blog.ts'), files['blog.ts'].replace(', guards: [login.required] }', ' }'))
  expect((await typeCheck(folder)).output).toMatch(/^blog\.ts.*'user'/)
})

test("step 7's tests pass, and one fails without the guard", SLOW, async () => {
  const { folder, files } = projectAfter(7)
  const [, ...args] = JSON.parse(files['package.json']).scripts.test.split(' ')
  const runTests = async () => (await startNode(folder, args).ended).output
  expect(await runTests()).toMatch(/ pass 4\n. fail 0\n/)
  const unguarded = files['blog.ts'].replace(
    '{ guards: [login.required, ownPost] }',
    '{ guards: [login.required] }',
  )
  writeFileSync(join(folder, 'blog.ts'), unguarded)
  expect(await runTests()).toMatch(/ pass 3\n. fail 1\n/)
})

test('the finished project type-checks, its tests included', SLOW, async () => {
  expect(await typeCheck(projectAfter(STEPS.length).folder)).toMatchObject({ output: '', exitCode: 0 })
})

describeWithNginx('step 8', () => {
  test("serves through the page's nginx file, with its service's command", SLOW, async () => {
    const { folder, files } = projectAfter(8)
    const [, command] = /^ExecStart=\S+ (.+)$/m.exec(files['deploy/blog.service'])
    const url = await startCommand(folder, command.replace('8000', '0').split(' ')).url()
    // There is no certificate here, so nginx listens for plain HTTP and says that it was HTTPS.
    const nginx = await startNginx(({ port }) =>
      files['deploy/blog.conf']
        .replace('443 ssl', `127.0.0.1:${port}`)
        .replace(/^ *ssl_.*\n/gm, '')
        .replace('$scheme', 'https')
        .replace('http://127.0.0.1:8000', url),
    )
    onTestFinished(() => nginx.close())

    const client = new Client(`http://127.0.0.1:${nginx.port}`)
    const headers = { Host: 'blog.example.org' }
    expect((await client.get('/')).status).toBe(400)
    await client.post('/auth/register', { form: ADA, headers })
    const response = await client.post('/auth/login', { form: ADA, headers })
    expect([response.location, response.headers.get('Set-Cookie')]).toEqual([
      '/',
      expect.stringMatching(/; Secure/),
    ])
    // A step down to HTTP is refused only if the app knows that it is on HTTPS.
    const query = { next: 'http://blog.example.org/create' }
    expect((await client.post('/auth/login', { form: ADA, headers, query })).location).toBe('/')
  })
})
