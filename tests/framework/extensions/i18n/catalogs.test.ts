import { readFileSync } from 'node:fs'
import { renderTemplateString } from 'ampoule'
import { CatalogError, forceLocale, gettext, ngettext, npgettext, pgettext } from 'ampoule/i18n'
import { describe, expect, test } from 'vitest'
import { warningsOf } from '../../../support/warnings.js'
import { appWith, BABEL, babelApp, catalogPath, header } from './support.js'

const files = (n) => ngettext('%(num)d file', '%(num)d files', n)
const german = (text) => appWith({ [catalogPath('de')]: text }, { defaultLocale: 'de' })

function expectAnswers(answers) {
  for (const [message, text] of Object.entries(answers.gettext)) expect(gettext(message)).toBe(text)
  expect([pgettext('month', 'May'), pgettext('other', 'May')]).toEqual(answers.pgettext)
  expect(BABEL.counts.map(files)).toEqual(answers.ngettext)
  expect(npgettext('tool', '%(num)d file', '%(num)d files', 5)).toBe(answers.npgettext)
}

test.each(BABEL.catalogs)("Babel's catalogue for %s reads as it does in Python", (locale, answers) => {
  babelApp().appContext(() => forceLocale(locale, () => expectAnswers(answers)))
})

test.each(BABEL.plurals)('%s picks the forms that Python picks', (rule, expected) => {
  const forms = Array.from(
    { length: Number(/\d/.exec(rule)[0]) },
    (_, index) => `msgstr[${index}] "${index}"\n`,
  )
  const app = german(`${header(`Plural-Forms: ${rule}`)}msgid "a"\nmsgid_plural "b"\n${forms.join('')}`)
  app.appContext(() => expect(BABEL.counts.map((n) => ngettext('a', 'b', n)).join('')).toBe(expected))
})

describe('a catalogue reads the same when it is saved', () => {
  const text = readFileSync(new URL(`fixtures/${catalogPath('de')}`, import.meta.url), 'utf8')
  const labelled = (charset) => text.replace('charset=utf-8', `charset=${charset}`)

  test.each([
    ['with CRLF', text.replaceAll('\n', '\r\n')],
    ['with CR', text.replaceAll('\n', '\r')],
    ['with a byte order mark', `\ufeff${text}`],
    ['as UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['as UTF-16, big end first', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['as Windows-1252', Buffer.from(labelled('CP1252'), 'latin1')],
    ["under Python's name for Latin-1", Buffer.from(labelled('latin-1'), 'latin1')],
    ['as UTF-8 under its old label', labelled('ISO-8859-1')],
    ["with the template's blank for a charset", labelled('CHARSET')],
    ['with no blank lines or last line end', text.replace(/\n+/g, '\n').trimEnd()],
    ['with indented lines and spaces after them', text.replaceAll('\n', ' \n\t')],
    [
      'with its obsolete entry first',
      `#, fuzzy\n#~ msgid "Gone"\n#~ msgstr "Weg"\n${text.slice(text.indexOf('#. A greeting'))}`,
    ],
  ])('%s', (_, content) => {
    german(content).appContext(() => expectAnswers(BABEL.catalogs[0][1]))
  })
})

test('a backslash that starts no escape is kept, as Babel keeps it', () => {
  german(String.raw`msgid "a"${'\n'}msgstr "C:\dir\\" "\n"`).appContext(() =>
    expect(gettext('a')).toBe('C:\\dir\\\n'),
  )
})

test('an empty plural form, and a count that is negative, a fraction or a bigint', () => {
  const app = german(
    'msgid "%(num)s day"\nmsgid_plural "%(num)s days"\nmsgstr[0] ""\nmsgstr[1] "%(num)s Tage"\n',
  )
  app.appContext(() => {
    const days = (n) => ngettext('%(num)s day', '%(num)s days', n)
    expect([1, -3, 1.5, 7n].map(days)).toEqual(['1 day', '-3 Tage', '1.5 Tage', '7 Tage'])
    expect(() => days('2')).toThrow('must be a number')
  })
})

test('a message with no plural in the catalogue is not used for many', () => {
  german('msgid "file"\nmsgstr "Datei"\n').appContext(() => {
    expect([ngettext('file', 'files', 1), ngettext('file', 'files', 2)]).toEqual(['Datei', 'files'])
  })
})

test('a percent sign that only the translation has is text, in code and in templates', () => {
  german('msgid "Share"\nmsgstr "Anteil in %"\n').appContext(() => {
    expect([gettext('Share'), renderTemplateString('{{ _("Share") }}')]).toEqual([
      'Anteil in %',
      'Anteil in %',
    ])
  })
})

describe('a broken catalogue is an error at start-up', () => {
  const good = 'msgid "a"\nmsgstr "b"\n'
  const rule = (text) => `# A comment\nmsgid ""\nmsgstr ""\n"Plural-Forms: ${text}\\n"\n`

  test.each([
    [`${good}msgid "c"\nmsgstr "d`, 4, 'straight double quotes'],
    [`${good}msgid "c"\nmsgstr "say "d""\n`, 4, 'straight double quotes'],
    [`${good}msgid "c"\nmsgstr “d”\n`, 4, 'straight double quotes'],
    [`${good}\nmsgid "c"\n`, 4, 'has no msgstr'],
    [`msgid "c"\n${good}`, 2, 'Expected msgstr or msgid_plural, but found msgid'],
    [`${good}msgstr "c"\n`, 3, 'but found msgstr'],
    [`${good}<<<<<<< HEAD\n`, 3, 'found "<<<<<<< HEAD"'],
    ['"a"\n', 1, 'Expected msgid'],
    ['msgid "a"\nmsgid_plural "b"\nmsgstr[1] "c"\n', 3, 'Expected msgstr[0]'],
    [
      '\nmsgid "a"\nmsgid_plural "b"\nmsgstr[0] "c"\n',
      2,
      'has 1 plural forms, but the Plural-Forms header says 2',
    ],
    [`${good}\r\n${good}`, 4, 'already on line 1'],
    ['msgid "Hi %(name)s"\nmsgstr "Hi %(nom)s"\n', 1, '%(nom)'],
    ['msgid "Hi %(name)s"\nmsgstr "Hi %(name)!"\n', 1, '%% for a percent sign'],
    ['msgid "100%% sure"\nmsgstr "100% sicher"\n', 1, '%% for a percent sign'],
    [Buffer.from(`${good}msgid "ö"\nmsgstr ""\n`, 'latin1'), 3, 'not valid UTF-8'],
    [
      Buffer.from(`${header('Content-Type: text/plain; charset=martian')}# ö\n`, 'latin1'),
      2,
      'martian is unknown',
    ],
    [rule('nplurals=2; plural=process.exit(1);'), 4, 'unexpected "process"'],
    [rule('nplurals=2; plural=(n != 1;'), 4, 'ends too soon'],
    [rule('nplurals=2; plural=n ? 1;'), 4, 'ends too soon'],
    [rule('nplurals=2; plural=n n;'), 4, 'unexpected "n"'],
    [rule('nplurals=2; plural=!!n + n / 5;'), 4, 'form 2 for n = 5'],
    [rule('nplurals=2; plural=1 % 0;'), 4, 'form NaN'],
    [rule(`nplurals=2; plural=${'('.repeat(50_000)};`), 4, 'longer than'],
    [rule('two'), 4, 'must look like'],
  ])('case %#', (content, line, cause) => {
    const message = expect.stringMatching(new RegExp(`messages\\.po, line ${line}: `))
    expect(() => german(content)).toThrow(CatalogError)
    expect(() => german(content)).toThrow(cause)
    expect(() => german(content)).toThrow(expect.objectContaining({ line, message }))
  })

  test('but a slip in a fuzzy entry is not, since that is never used', () => {
    const app = german('#, python-format, fuzzy\nmsgid "Hi %(name)s"\nmsgstr "Hi %(nom)s"\n')
    app.appContext(() => expect(gettext('Hi %(name)s', { name: 'A' })).toBe('Hi A'))
  })

  test.each([
    ['translations/de/LC_MESSAGES/messages.mo', 'needs the catalogue as'],
    ['translations/de/messages.po', 'needs the catalogue as'],
    [catalogPath('German translation'), 'must be named after a locale'],
  ])('and so is %s', (path, cause) => {
    expect(() => appWith({ [path]: good })).toThrow(cause)
  })
})

test('a trans tag with a plural takes the form for its count', () => {
  const app = german(
    'msgid "%(n)s day"\nmsgid_plural "%(n)s days"\nmsgstr[0] "ein Tag"\nmsgstr[1] "%(n)s Tage"\n',
  )
  const source =
    '{% for n in [1, 2] %}{% trans n %}{{ n }} day{% pluralize %}{{ n }} days{% endtrans %};{% endfor %}'
  app.appContext(() => expect(renderTemplateString(source)).toBe('ein Tag;2 Tage;'))
})

test('an empty catalogue, as a failed export leaves, is named in a warning', async () => {
  expect(await warningsOf(() => german(''))).toEqual([expect.stringContaining('messages.po is empty')])
})
