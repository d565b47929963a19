import { renderTemplateString, serve } from 'ampoule'
import { Forms, readForm } from 'ampoule/forms'
import { expect, onTestFinished, test } from 'vitest'
import { z } from 'zod'
import { createApp } from '../../support/apps.js'
import { describeInBrowser } from '../../support/browser.js'
import { fileTree } from '../../support/file-tree.js'

const IMPORT = "{% from 'ampoule/forms.html' import field, form_errors %}"

function siteWith(schema, page, { initial, templates = {} } = {}) {
  const { app } = createApp({ TESTING: true }, { templateFolder: fileTree(templates) })
  new Forms().initApp(app)
  app.route('/', { methods: ['GET', 'POST'] }, async () =>
    renderTemplateString(IMPORT + page, { form: await readForm(schema, { initial }) }),
  )
  return app.testClient()
}

test('a refused field has its label, help, text and errors, tied together and escaped', async () => {
  const schema = z.object({ userEmail: z.email('<No>') }).refine(() => false, 'A & B')
  const client = siteWith(
    schema,
    "{{ form_errors(form) }}{{ field(form, 'userEmail', help='<i>', data_x=1) }}",
  )
  expect((await client.post('/', { form: { userEmail: '"><b>' } })).text).toBe(
    '<div class="form-errors" role="alert"><p>A &amp; B</p></div>' +
      '<div class="field field-invalid"><label for="userEmail">User email</label><p class="field-help" id="userEmail-help">&lt;i&gt;</p>' +
      '<input type="email" name="userEmail" value="&#34;&gt;&lt;b&gt;" required="" aria-invalid="true" autofocus="" data-x="1" id="userEmail" aria-describedby="userEmail-help userEmail-errors">' +
      '<ul class="field-errors" id="userEmail-errors"><li>&lt;No&gt;</li></ul></div>',
  )
})

test("a field's autofocus gives way to the first error", async () => {
  const schema = z.object({ a: z.string(), b: z.string().min(1) })
  const client = siteWith(schema, "{{ field(form, 'a', autofocus=true) }}{{ field(form, 'b') }}")
  const focused = ({ text }) => [...text.matchAll(/name="(.)"[^>]* autofocus/g)].map(([, name]) => name)
  expect(focused(await client.get('/'))).toEqual(['a'])
  expect(focused(await client.post('/', { form: { a: '', b: '' } }))).toEqual(['b'])
})

test.each([
  [z.string(), '', 'a', '<input type="text" name="x" value="a" id="x">'],
  [
    z.string().min(1),
    ", required=false, id='y'",
    'a',
    '<label for="y">X</label><input type="text" name="x" value="a" id="y">',
  ],
  [z.string(), ", type='password'", 'a', '<input type="password" name="x" id="x">'],
  [z.string(), ", type='hidden'", 'a', /^<input type="hidden" name="x" value="a" id="x">$/],
  [z.number().default(3), '', undefined, '<input type="number" name="x" value="3" step="any" id="x">'],
  [z.boolean().default(true), '', undefined, '<input type="checkbox" name="x" checked="" id="x"> <label'],
  [z.boolean().default(true), '', false, '<input type="checkbox" name="x" id="x">'],
  [z.date(), '', new Date('2025-02-28T09:30Z'), 'type="date" name="x" value="2025-02-28"'],
  [z.date(), ", type='datetime-local'", new Date('2025-02-28T09:30Z'), 'value="2025-02-28T09:30"'],
  [z.date(), ", type='datetime-local'", new Date('2025-02-28'), 'value="2025-02-28T00:00"'],
  [z.array(z.file()), '', undefined, '<input type="file" name="x" multiple="" id="x">'],
  [
    z.enum(['a', 'b']),
    '',
    'b',
    '<option value=""></option><option value="a">a</option><option value="b" selected>b</option>',
  ],
  [z.number(), ", choices={1: 'One'}", 1, '<option value="1" selected>One</option>'],
  [z.boolean(), ", type='radio', choices=[(true, 'Yes'), (false, 'No')]", true, 'value="true" checked> Yes'],
  [
    z.array(z.string()),
    ", type='select', choices=['a']",
    ['a'],
    '<select name="x" multiple="" id="x"><option value="a" selected>',
  ],
])('%#: the control fits the schema and the options', async (x, options, initial, html) => {
  const client = siteWith(z.object({ x }), `{{ field(form, 'x'${options}) }}`, { initial: { x: initial } })
  expect((await client.get('/')).text).toMatch(html)
})

test("a template of the app's replaces one macro, and the others use it", async () => {
  const templates = {
    'ampoule/forms/label.html': '{% macro label(field) %}<b>{{ field.label }}</b>{% endmacro %}',
  }
  const client = siteWith(z.object({ x: z.string() }), "{{ field(form, 'x', 'Mine') }}", { templates })
  expect((await client.get('/')).text).toMatch(/^<div class="field"><b>Mine<\/b><input/)
})

describeInBrowser('forms', (newPage) => {
  test('a refused form comes back as it was filled in, without its password, and passes once corrected', async () => {
    const schema = z.object({
      name: z.string().min(1),
      password: z.string().min(1),
      age: z.number().min(18, 'You must be 18.'),
      height: z.number().optional(),
      born: z.date(),
      bio: z.string(),
      news: z.boolean().default(true),
      plan: z.enum(['free', 'paid']),
      topics: z.array(z.enum(['tea', 'cake'])),
      photo: z.file().optional(),
    })
    const source = `${IMPORT}<!doctype html><form method="post" enctype="multipart/form-data">
      {% for name in names %}{{ field(form, name, type={'bio': 'textarea', 'plan': 'radio'}.get(name)) }}{% endfor %}
      <button>Send</button></form>`
    const { app } = createApp()
    new Forms(app)
    let received: unknown
    app.route('/', { methods: ['GET', 'POST'] }, async () => {
      const form = await readForm(schema)
      if (!form.ok) return renderTemplateString(source, { form, names: Object.keys(schema.shape) })
      received = { ...form.data, photo: await form.data.photo.text() }
      return 'Welcome'
    })
    const server = await serve(app, { port: 0 })
    onTestFinished(() => server.close())
    const page = await newPage()
    await page.goto(server.url)

    const typed = {
      Name: 'Zoë "<b>"',
      Password: 'hunter2',
      Age: '17.5',
      Born: '2008-02-29',
      Bio: '\n</textarea>',
    }
    for (const [label, text] of Object.entries(typed)) await page.getByLabel(label).fill(text)
    await page.getByLabel('News').uncheck()
    await page.getByRole('group', { name: 'Plan' }).getByLabel('paid').check()
    await page.getByRole('group', { name: 'Topics' }).getByLabel('cake').check()
    await page.getByRole('button', { name: 'Send' }).click()

    await page.locator('#age:focus').waitFor()
    const { nodes } = await (await page.context().newCDPSession(page)).send('Accessibility.getFullAXTree')
    const age = nodes.find(({ role, name }) => role?.value === 'spinbutton' && name?.value === 'Age')
    expect([
      age.description.value,
      age.properties.find(({ name }) => name === 'invalid').value.value,
    ]).toEqual(['You must be 18.', 'true'])
    for (const [label, text] of Object.entries({ ...typed, Password: '' }))
      expect(await page.getByLabel(label).inputValue()).toBe(text)
    expect(await page.content()).not.toContain('hunter2')

    await page.getByLabel('Age').fill('18')
    await page.getByLabel('Password').fill('hunter2')
    await page
      .getByLabel('Photo')
      .setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('me') })
    await page.getByRole('button', { name: 'Send' }).click()
    await page.getByText('Welcome').waitFor()
    expect(received).toEqual({
      name: typed.Name,
      password: 'hunter2',
      age: 18,
      born: new Date('2008-02-29'),
      bio: '\r\n</textarea>',
      news: false,
      plan: 'paid',
      topics: ['cake'],
      photo: 'me',
    })
  })
})
