import { setImmediate } from 'node:timers/promises'
import { Ampoule, g, Markup, renderTemplateString, request, streamTemplateString } from 'ampoule'
import {
  _,
  forceLocale,
  getLocale,
  getTimezone,
  gettext,
  I18n,
  lazyGettext,
  lazyNgettext,
  lazyNpgettext,
  lazyPgettext,
  refresh,
} from 'ampoule/i18n'
import { describe, expect, test } from 'vitest'
import { warningsOf } from '../../../support/warnings.js'
import { appWith, babelApp, catalogPath } from './support.js'

const speaking = (language) => ({ headers: { 'Accept-Language': language } })
const says = (word) => `msgid "May"\nmsgstr "${word}"\n`

async function greet(app, url, language) {
  if (!app.viewFunctions.greet) app.get('/', { endpoint: 'greet' }, () => `${getLocale()} ${_('May')}`)
  return (await app.testClient().get(url, language ? speaking(language) : {})).text
}

describe("a request's locale", () => {
  test.each([
    [undefined, 'en May'],
    ['*', 'en May'],
    ['de', 'de Darf'],
    ['de-AT, en;q=0.5', 'de Darf'],
    ['en-US, de;q=0.5', 'en May'],
    ['fr, ru;q=0.3, de;q=0.2', 'ru Можно'],
    ['pt', 'pt-BR Pode'],
    ['PT-br', 'pt-BR Pode'],
    ['de;q=0, fr', 'en May'],
    ['../de;;q=x,', 'en May'],
  ])('follows Accept-Language: %s', async (language, expected) => {
    expect(await greet(babelApp(), '/', language)).toBe(expected)
  })

  test.each([
    ['?lang=pt_BR', 'pt-BR Pode'],
    ['?lang=pt', 'pt Pode'],
    ['?lang=de-CH', 'de-CH Darf'],
    ['?lang=fr', 'fr May'],
    ['', 'ru Можно'],
    ['?lang=xx', 'ru Можно'],
    ['?lang=../de', 'ru Можно'],
    ['?lang=de-a', 'ru Можно'],
    ['?lang=__proto__', 'ru Можно'],
  ])("is selectLocale's, if that is a locale: %s", async (query, expected) => {
    const app = babelApp({ selectLocale: (request) => request.args.get('lang') })
    expect(await greet(app, `/${query}`, 'ru')).toBe(expected)
  })

  test('falls back on its language message by message, and knows scripts', () => {
    const app = appWith({
      [catalogPath('de')]: `${says('Darf')}msgid "Bye"\nmsgstr "Tschüss"\n`,
      [catalogPath('de_AT.UTF-8')]: 'msgid "Bye"\nmsgstr "Servus"\n',
      [catalogPath('sr@latin')]: says('Sme'),
      [catalogPath('zh_Hans')]: says('可以'),
      [catalogPath('zh_Hant')]: says('可以嗎'),
      'translations/messages.pot': '',
    })
    const text = (locale) => app.appContext(() => forceLocale(locale, () => `${_('May')} ${_('Bye')}`))
    expect(['de-AT', 'sr-Latn-RS', 'zh-TW', 'zh_CN'].map(text)).toEqual([
      'Darf Servus',
      'Sme Bye',
      '可以嗎 Bye',
      '可以 Bye',
    ])
    expect((app.extensions.i18n as I18n).listTranslations()).toEqual([
      'en',
      'de',
      'de-AT',
      'sr-Latn',
      'zh-Hans',
      'zh-Hant',
    ])
  })

  test('is chosen once, when it is first needed, and again after refresh', async () => {
    let calls = 0
    const selectLocale = () => {
      calls++
      // A selector that translates gets the default locale.
      return _('May') === 'May' ? g.lang : 'ja'
    }
    const app = babelApp({ selectLocale })
    app.get('/none', () => 'plain')
    app.get('/', () => {
      g.lang = 'de'
      const first = _('May')
      g.lang = 'ru'
      const second = _('May')
      refresh()
      return [first, second, _('May')].join()
    })
    await app.testClient().get('/none')
    expect(calls).toBe(0)
    expect((await app.testClient().get('/')).text).toBe('Darf,Darf,Можно')
    expect(calls).toBe(2)
  })

  test('may come from an async selector, and requests at once keep their own', async () => {
    const later = (name) => async (request) => {
      await setImmediate()
      return request.args.get(name)
    }
    const app = babelApp({ selectLocale: later('lang'), selectTimezone: later('zone') })
    app.get('/', async () => `${await setImmediate('')}${_('May')} ${getTimezone()}`)
    const replies = await Promise.all(
      ['de&zone=Asia/Tokyo', 'ru&zone=Mars'].map((query) => app.testClient().get(`/?lang=${query}`)),
    )
    expect(replies.map(({ text }) => text)).toEqual(['Darf Asia/Tokyo', 'Можно UTC'])
  })

  test('a selector that returns a promise without being async is an error', async () => {
    const app = babelApp({ selectLocale: () => Promise.reject(new Error('late')) })
    await expect(greet(app, '/', 'de')).rejects.toThrow('Declare it as an async function')
  })
})

test('a response varies by Accept-Language if it used the locale, or is a stream that may', async () => {
  const app = babelApp()
  app.get('/text', () => Response.json(_('May'), { headers: { Vary: 'Origin' } }))
  app.get('/lazy', () => ({ word: lazyGettext('May') }))
  app.get('/stream', () => streamTemplateString('{{ _("May") }}'))
  app.get('/plain', () => 'plain')
  app.get('/forced', () => forceLocale('ru', () => _('May')))
  app.errorHandler(404, () => _('May'))
  const get = async (path) => {
    const { text, headers } = await app.testClient().get(path, speaking('de'))
    return [text, headers.get('Vary')]
  }
  expect(await get('/text')).toEqual(['"Darf"', 'Origin, Accept-Language'])
  expect(await get('/lazy')).toEqual(['{"word":"Darf"}', 'Accept-Language'])
  expect(await get('/stream')).toEqual(['Darf', 'Accept-Language'])
  expect(await get('/missing')).toEqual(['Darf', 'Accept-Language'])
  expect(await get('/plain')).toEqual(['plain', undefined])
  expect(await get('/forced')).toEqual(['Можно', undefined])
})

test('forceLocale holds through awaits, beside others, and leaves the request as it was', async () => {
  const app = babelApp()
  const mail = (locale) =>
    forceLocale(
      locale,
      async () => `${await setImmediate('')}${renderTemplateString('{{ _("May") }}')} ${request.path}`,
    )
  await app.testRequestContext('/a', speaking('de'), async () => {
    const mails = Promise.all([mail('ru'), mail('pt_BR')])
    expect(_('May')).toBe('Darf')
    expect(await mails).toEqual(['Можно /a', 'Pode /a'])
    expect(() => forceLocale('Klingon!', () => {})).toThrow('needs a locale')
  })
  expect(() => forceLocale('de', () => {})).toThrow('needs an app')
})

describe('messages', () => {
  test('are untranslated outside an app, and fill in their placeholders', () => {
    const values = { s: '%(n)d $&', n: -7.9, f: 1.5, big: 2n ** 64n, none: null }
    expect(gettext('%(s)s|%(n)d|%(n)04d|%(f)+.2f|%(big)d|%(none)s|%(s)-4.2s|%(f)5s|5%% 6%', values)).toBe(
      '%(n)d $&|-7|-007|+1.50|18446744073709551616||%(  |  1.5|5% 6%',
    )
    expect([gettext('100%% %(a)s'), getLocale(), getTimezone(), refresh()]).toEqual([
      '100%% %(a)s',
      'en',
      'UTC',
      undefined,
    ])
    expect(() => gettext('%(toString)s', {})).toThrow('no value for toString')
    expect(() => gettext('%(s)d', values)).toThrow('needs a number')
    expect(() => gettext('%(s)', values)).toThrow('malformed')
  })

  test('are translated in templates, with values escaped', () => {
    const source = `{% trans %}Hello, {{ name }}!{% endtrans %} {{ _("Hello, %(name)s!", name=bold) }} {{ get_locale() }}
      {{- " " }}{% trans "month" %}May{% endtrans %}
      {{- npgettext("tool", "%(num)d file", "%(num)d files", 1) }} {{ ngettext("%(num)d file", "%(num)d files", 4 / 2) }}`
    babelApp().testRequestContext('/', speaking('de'), () => {
      expect(renderTemplateString(source, { name: '<a>', bold: new Markup('<b>') })).toBe(
        'Grüß dich, &lt;a&gt;! Grüß dich, <b>! de Mai[1 Datei] 2 Dateien',
      )
    })
  })

  test('that are lazy follow each request, and act as strings in templates', () => {
    const hello = lazyGettext('Hello, %(name)s!', { name: '<a>' })
    const forms = ['%(num)d file', '%(num)d files', 2] as const
    const context = {
      may: lazyGettext('May'),
      hello,
      empty: lazyGettext(''),
      all: [lazyPgettext('month', 'May'), lazyNgettext(...forms), lazyNpgettext('tool', ...forms)],
    }
    const source = `{{ hello }} {{ all|sort|join(",") }} {{ may == "Darf" }} {{ may is string }} {{ may.upper() + "!" }} {{ may|length }}
      {{- may[0] }} {{ {"Darf": 1}[may] }} {{ may|tojson }} {{ not empty }} {{ "a" in may }}`
    const app = babelApp()
    app.testRequestContext('/', speaking('de'), () => {
      expect(renderTemplateString(source, context)).toBe(
        'Grüß dich, &lt;a&gt;! 2 Dateien,[2 Dateien],Mai true true DARF! 4D 1 "Darf" true true',
      )
    })
    app.testRequestContext('/', speaking('ru'), () => {
      expect([`${hello}`, context.may.length, context.may.valueOf()]).toEqual(['Привет, <a>!', 5, 'Можно'])
    })
  })
})

describe('set-up', () => {
  test('one I18n serves several apps, each with its own options', async () => {
    const i18n = new I18n({ folder: new URL('fixtures/translations', import.meta.url) })
    expect(() => i18n.listTranslations()).toThrow('initApp')
    const [first, second] = [new Ampoule(import.meta.url), new Ampoule(import.meta.url)]
    i18n.initApp(first, { defaultLocale: 'de' })
    i18n.initApp(second, { defaultLocale: 'pt_BR' })
    expect([await greet(first, '/', 'fr'), await greet(second, '/', 'fr')]).toEqual(['de Darf', 'pt-BR Pode'])
    expect(first.appContext(() => i18n.listTranslations()[0])).toBe('de')
    expect(() => i18n.initApp(first)).toThrow('has an I18n already')
  })

  test('a later folder goes before an earlier one, under any domain', () => {
    const files = {
      'a/de/LC_MESSAGES/site.po': `${says('A')}msgid "x"\nmsgstr "y"\n`,
      'b/de/LC_MESSAGES/site.po': says('B'),
    }
    const app = appWith(files, { folder: ['a', 'b'], domain: 'site', defaultLocale: 'de' })
    app.appContext(() => expect(_('May') + _('x')).toBe('By'))
  })

  test('wrong options are named', async () => {
    expect(() => appWith({}, { defaultLocale: 'English' })).toThrow('defaultLocale')
    expect(() => appWith({}, { defaultTimezone: 'Mars' })).toThrow('defaultTimezone')
    expect(() => appWith({}, { selectLocale: 'de' })).toThrow('selectLocale must be a function')
    expect(await warningsOf(() => appWith({}, { folder: 'nowhere', locale_selector: () => 'de' }))).toEqual([
      expect.stringContaining("Did you mean 'selectLocale'?"),
      expect.stringContaining('nowhere does not exist'),
    ])
  })
})
