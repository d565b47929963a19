import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gettext } from 'ampoule/i18n'
import { expect, test } from 'vitest'
import { appWith, catalogPath } from './support.js'

async function extract(files, args = (_root): string[] => []) {
  const app = appWith(files)
  const result = await app.testCliRunner().invoke(['i18n', 'extract', ...args(app.rootPath)])
  return {
    ...result,
    read: (path = 'translations/messages.pot') => readFileSync(join(app.rootPath, path), 'utf8'),
  }
}

const messagesIn = (pot) => [...pot.matchAll(/^msgid "(.+)"$/gm)].map(([, message]) => message)

test('writes the messages of templates and source, with their places, comments and flags', async () => {
  const { read, stdout } = await extract({
    'app.ts': [
      "import { _, lazyGettext as _l, npgettext } from 'ampoule/i18n'",
      '// NOTE: On a button,',
      '// so keep it short.',
      "const save = _l('Save')",
      "npgettext('disk', '%(num)d file', `%(num)d files`, files.length)",
      `_('Say "' + "\\u00e4\\x21\\u{1F600}\\"\\t\\\\")`,
    ].join('\r\n'),
    'templates/mail.txt':
      '\ufeff{# Translators: A verb #}\n{{ _("Save") }}\n{% trans trimmed %}Hi\n  {{ name }}{% endtrans %}{{ 1|unknown }}',
  })
  expect(stdout).toContain('Wrote 4 messages to ')
  expect(read().split('\n\n').slice(1).join('\n\n').trim()).toBe(String.raw`#: app.ts:4
#: templates/mail.txt:2
#. On a button, so keep it short.
#. A verb
msgid "Save"
msgstr ""

#: app.ts:6
msgid "Say \"ä!😀\"\t\\"
msgstr ""

#: templates/mail.txt:3
#, python-format
msgid "Hi %(name)s"
msgstr ""

#: app.ts:5
#, python-format
msgctxt "disk"
msgid "%(num)d file"
msgid_plural "%(num)d files"
msgstr[0] ""
msgstr[1] ""`)
  const translated = read().replace('"Save"\nmsgstr ""', '"Save"\nmsgstr "Sichern"')
  appWith({ [catalogPath('de')]: translated }, { defaultLocale: 'de' }).appContext(() =>
    expect(gettext('Save')).toBe('Sichern'),
  )
})

test('finds calls only in code, and names those that it cannot use', async () => {
  const { read, stderr } = await extract({
    'a.ts': [
      `// _('comment')\nconst quote = /['"]/, text = "_('string')"`,
      `const html = \`<b>\${i18n.gettext('nested')}</b> _('text')\`; _(variable); _(''); _('__proto__')`,
      `_(\`Hi \${name}\`)\n_('Hi ' + name)\napp.get('/', (_) => t('aliased'))`,
    ].join('\n'),
    'b.tsx': `const page = <p title={_('attribute')}>It's {_('child')}</p>`,
    'a.test.ts': "_('test')",
    'node_modules/x/index.js': "_('installed')",
    'static/page.js': "_('browser')",
    'templates/static/page.html': '{{ _("template") }}',
    'templates/logo.png': Buffer.from([0x89, 0, 0xff]),
    'vue.html': '{{ a ?? b }}',
  })
  expect(messagesIn(read())).toEqual(['nested', '__proto__', 'attribute', 'child', 'template'])
  expect(stderr.match(/^a\.ts:\d+/gm)).toEqual(['a.ts:4', 'a.ts:5'])
})

test('takes paths, another output, more keywords and more comment tags', async () => {
  const files = { 'src/a.js': "/* L10N: Short */ t('kept')", 'b.js': "_('left out')" }
  const { read } = await extract(files, (root) => [
    join(root, 'src'),
    '-o',
    join(root, 'out/x.pot'),
    '-k',
    't',
    '-c',
    'L10N:',
  ])
  expect(messagesIn(read('out/x.pot'))).toEqual(['kept'])
  expect(read('out/x.pot')).toContain('#. Short')
})

test.each([
  [{ 'templates/a.html': '\n{% trans %}' }, /templates\/a\.html, line 2/],
  [{ 'a.js': Buffer.from("_('ö')", 'latin1') }, /a\.js is not valid UTF-8/],
])('fails, and writes nothing, if a file cannot be read', async (files, cause) => {
  const { exitCode, stderr, read } = await extract(files)
  expect([exitCode, stderr]).toEqual([1, expect.stringMatching(cause)])
  expect(read).toThrow('ENOENT')
})
