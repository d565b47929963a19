import { Environment } from 'ampoule/jinja'
import { describe, expect, test } from 'vitest'

const PAGE = `{% trans %}50% {{ who }}{% endtrans %}|{% trans n=2 %}one{% pluralize %}many{% endtrans %}
{{- _("a") }}|{% trans "menu" %}Open{% endtrans %}|{{ npgettext("menu", "tab", "tabs", 1) }}`

describe('translating', () => {
  test("the callables are given Jinja's message ids, even by a template that was compiled before", () => {
    const environment = new Environment({ autoescape: true })
    const template = environment.fromString(PAGE)
    const calls = []
    const recorder =
      (name) =>
      (...args) =>
        `${calls.push([name, ...args])}`
    environment.installGettextCallables(recorder('gettext'), recorder('ngettext'), {
      newstyle: true,
      pgettext: recorder('pgettext'),
      npgettext: recorder('npgettext'),
    })
    expect(template.render()).toBe('1|23|4|5')
    expect(calls).toEqual([
      ['gettext', '50%% %(who)s'],
      ['ngettext', 'one', 'many', 2],
      ['gettext', 'a'],
      ['pgettext', 'menu', 'Open'],
      ['npgettext', 'menu', 'tab', 'tabs', 1],
    ])
  })

  test('gettext alone serves for all, a translation is HTML, and its values are escaped', () => {
    const environment = new Environment({ autoescape: true })
    environment.installGettextCallables({ gettext: (message) => `<i>${message}` })
    expect(environment.fromString(PAGE).render({ who: '<' })).toBe('<i>50% &lt;|<i>many<i>a|<i>Open|<i>tab')
    expect(new Environment().fromString('{{ _("a") }}').render()).toBe('a')
  })

  test('a _ or gettext of your own goes first', () => {
    const environment = new Environment()
    const template = environment.fromString('{{ _("a") }}')
    expect([template.render({ _: () => 'b' }), template.render({ gettext: () => 'c' })]).toEqual(['b', 'c'])
    expect(String(environment.globals._('d'))).toBe('d')
  })

  test.each([
    [[{}], 'needs a function as gettext'],
    [[String, 'x'], 'needs a function as ngettext'],
    [[String, String, true], 'third argument'],
    [[String, String, { newstyle: false }], 'new style'],
  ])('installing %j is refused', (args, message) => {
    expect(() => new Environment().installGettextCallables(...args)).toThrow(message)
  })

  test.each([
    [undefined, 'A translation must be a string'],
    ['%(nmae)s', 'no value for nmae'],
  ])('the translation %j is an error at its line', (translation, message) => {
    const environment = new Environment()
    environment.installGettextCallables({ gettext: () => translation })
    expect(() => environment.fromString('\n{% trans %}a{% endtrans %}').render()).toThrow(
      new RegExp(`${message}.*line 2`),
    )
  })
})

describe('extracting', () => {
  test('finds each written message, wherever it stands, with its line and comment', () => {
    const source = `{# NOTE: a verb #}{# not for translators #}
{% macro m(label=_("Save")) %}{{ x|unknown(gettext("a" "b")) }}{% endmacro %}
{{ _(variable) }}{{ ngettext("a", other, 1) }}{{ forms._("method") }}
{#- Translators: in the
  menu -#}
{% trans "menu" trimmed n=1 %}
  {{ n }} tab, 5%
{% pluralize %}{{ n }} tabs{% endtrans %}
{% call m() %}{{ {"k": pgettext("c", "d")} }}{% endcall %}{# NOTE: too late for nothing #}
{# NOTE: left over #}`
    expect(new Environment().extractTranslations(source)).toEqual([
      { line: 2, function: '_', message: 'Save', comments: ['a verb'] },
      { line: 2, function: 'gettext', message: 'ab', comments: [] },
      {
        line: 6,
        function: 'npgettext',
        context: 'menu',
        message: '%(n)s tab, 5%%',
        plural: '%(n)s tabs',
        comments: ['in the\n  menu'],
      },
      { line: 9, function: 'pgettext', context: 'c', message: 'd', comments: ['too late for nothing'] },
    ])
  })

  test("follows the environment's syntax and the given tags, and names the template in an error", () => {
    const environment = new Environment({ lineCommentPrefix: '##' })
    const [{ comments }] = environment.extractTranslations('## i18n: short\n{{ _("a") }}', {
      commentTags: ['i18n:'],
    })
    expect(comments).toEqual(['short'])
    expect(() => environment.extractTranslations('{{ _( }}', { name: 'a.html' })).toThrow('(a.html, line 1)')
  })
})
