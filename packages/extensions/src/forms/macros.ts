// The default macros. They are text in a module, and not files, so that they survive bundling.

const FIELD = `
{%- from 'ampoule/forms/label.html' import label as show_label %}
{%- from 'ampoule/forms/control.html' import control %}
{%- from 'ampoule/forms/errors.html' import errors %}
{%- macro field(form, name, label=none, type=none, help=none, choices=none) %}
  {%- set field = form.field(name, {'label': label, 'type': type, 'help': help, 'choices': choices, 'attributes': kwargs}) %}
  {%- set tag = 'fieldset' if field.isGroup else 'div' %}
  {%- set is_box = field.type == 'checkbox' and not field.isGroup %}
  {%- if field.type == 'hidden' %}{{ control(field) }}{{ errors(field) }}
  {%- else -%}
<{{ tag }} class="field{{ ' field-invalid' if field.errors }}"{% if field.isGroup %} id="{{ field.id }}"{% endif %}>
    {%- if is_box %}{{ control(field) }} {% endif %}
    {{- show_label(field) }}
    {%- if field.help %}<p class="field-help" id="{{ field.id }}-help">{{ field.help }}</p>{% endif %}
    {%- if not is_box %}{{ control(field) }}{% endif %}
    {{- errors(field) -}}
</{{ tag }}>
  {%- endif %}
{%- endmacro %}`

const LABEL = `
{%- macro label(field) %}
  {%- if field.isGroup %}<legend>{{ field.label }}</legend>
  {%- else %}<label for="{{ field.id }}">{{ field.label }}</label>
  {%- endif %}
{%- endmacro %}`

// A browser drops a line break just after <textarea>, so a value that starts with one gets another.
const CONTROL = `
{%- macro control(field) %}
  {%- if field.type == 'textarea' %}<textarea{{ field.attributes|xmlattr }}>{{ '\\n' if field.value[:1] in ['\\r', '\\n'] }}{{ field.value }}</textarea>
  {%- elif field.type == 'select' %}<select{{ field.attributes|xmlattr }}>
    {%- if 'multiple' not in field.attributes and '' not in field.choices|map(attribute='value') %}<option value=""></option>{% endif %}
    {%- for choice in field.choices %}<option value="{{ choice.value }}"{{ ' selected' if choice.selected }}>{{ choice.label }}</option>{% endfor -%}
    </select>
  {%- elif field.isGroup %}
    {%- for choice in field.choices -%}
      <label><input{{ field.attributes|xmlattr }} value="{{ choice.value }}"{{ ' checked' if choice.selected }}> {{ choice.label }}</label>
    {%- endfor %}
  {%- else %}<input{{ field.attributes|xmlattr }}>
  {%- endif %}
{%- endmacro %}`

const ERRORS = `
{%- macro errors(field) %}
  {%- if field.errors %}<ul class="field-errors" id="{{ field.id }}-errors">
    {%- for message in field.errors %}<li>{{ message }}</li>{% endfor -%}
  </ul>{% endif %}
{%- endmacro %}`

const FORM_ERRORS = `
{%- macro form_errors(form) %}
  {%- if form.formErrors %}<div class="form-errors" role="alert">
    {%- for message in form.formErrors %}<p>{{ message }}</p>{% endfor -%}
  </div>{% endif %}
{%- endmacro %}`

const MACROS = { field: FIELD, label: LABEL, control: CONTROL, errors: ERRORS, form_errors: FORM_ERRORS }

/** Each macro has a template of its own, so that an app can replace one. `ampoule/forms.html` exports them all. */
export function macroTemplates(): Record<string, string> {
  const templates: Record<string, string> = {}
  let all = ''
  for (const [name, source] of Object.entries(MACROS)) {
    templates[`ampoule/forms/${name}.html`] = source
    all += `{% import 'ampoule/forms/${name}.html' as _${name} %}{% set ${name} = _${name}.${name} %}\n`
  }
  return { ...templates, 'ampoule/forms.html': all }
}
