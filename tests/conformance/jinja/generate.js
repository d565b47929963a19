// Writes random templates, one JSON string a line: node generate.js SEED COUNT
// Most expressions have operands of the right type, so that Jinja gives an answer and not only an error.
// It avoids the differences from Jinja that docs/templates.md lists, such as turning booleans into text.
const [seed = 1, count = 600] = process.argv.slice(2).map(Number)

let state = seed
function random() {
  state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0
  return state / 2 ** 32
}
const pick = (choices) => choices[Math.floor(random() * choices.length)]
/** The choices in `text`, which are parted by two spaces or a line end. */
const choices = (text) => text.trim().split(/\s{2,}|\n/)

/** For each type, what ends an expression, and the forms that go deeper. `$type` stands for an expression. */
const TYPES = {
  small: { leaves: choices('0  1  2  3  5  -1  -2  8  true'), forms: [] },
  width: { leaves: choices('4  7  10  15'), forms: [] },
  key: {
    leaves: choices(
      '"a"  "b"  "size"  "7"  7  2  1  0  true  false  none  1.0  2.5  (1, 2)  (1, "a")  (true, 2.0)  -1',
    ),
    forms: [],
  },
  int: {
    leaves: choices('0  1  2  7  -3  42  1000  1234567  n  users[0].age'),
    forms: choices(`
      ($int + $int)  ($int - $int)  ($int * $int)  ($int // $int)  ($int % $int)  ($int ** 2)  (-$int)  $int|abs
      $text|length  $ints|length  $dict|length  $ints|sum  $text|int  $text|int(-1)  $float|int  $text|wordcount
      $text.find($text)  $text.rfind($text, $small)  $text.count($text)  $ints.count($int)  ($ints|max|default(0))
      ($int if $bool else $int)  ($int or $int)  $int|round($small)  $users|sum(attribute="age")  $text|int(0, 16)
      $dict.get($key, 0)  $text.__len__()  $text.find($text, $small, $small)  ($bool + $int)  $bool|int`),
  },
  float: {
    leaves: choices('0.5  1.5  2.5  -0.25  3.0  2.675  1e3  1234.5678  0.00001  price'),
    forms: choices(`
      ($int / $int)  ($float + $int)  ($float * $float)  ($float - $float)  ($float // $int)  ($float % $float)
      $float|round  $float|round($small)  $float|round(1, "floor")  $float|round(0, "ceil")  $text|float  $int|float
      $float|abs  (-$float)  [$float, $float]|sum  [$float, $float]|min  $int|round(0, "ceil")`),
  },
  text: {
    leaves: choices(String.raw`
      ""  "a"  " "  "Hello World"  "it's"  "12"  "-3.5"  " ４２ "  "1_000"  "0x1f"  "a,b,,c"  "x\ty"  "one\ntwo\n\nthree"
      "ß ǆ İ"  "o'neil mc-do"  name  html  prose  emoji  ("<i>a</i> &amp;"|safe)  users[1].city  "see www.example.com."`),
    forms: choices(`
      ($text ~ $text)  ($text ~ $int)  ($text ~ $float)  ($text + $text)  ($text * $small)  $text[$small:]
      $text[:$small]  $text[::-1]  $text|upper  $text|lower  $text|title  $text|capitalize  $text|trim  $text|trim("a ")
      $text|e  $text|forceescape  $text|striptags  $text|urlencode  $text|urlize  $text|reverse  $text|center($width)
      $text|truncate($width)  $text|truncate($width, true, "…", 0)  $text|wordwrap($width)  $text|indent(2, true)
      $text|indent(1, blank=true)  $text|replace($text, $text)  $text|replace("a", $text, 1)  $texts|join($text)
      $ints|join("-")  $int|string  $float|string  $int|filesizeformat  $float|filesizeformat(true)  ($text or $text)
      $text.title()  $text.swapcase()  $text.casefold()  $text.strip()  $text.lstrip($text)  $text.zfill($width)
      $text.ljust($width, ".")  $text.center($width)  $text.removeprefix($text)  $text.removesuffix($text)
      $text.replace($text, $text)  $text.join($texts)  $text.expandtabs($width)  $text.partition("a")[2]
      ("%s=%d" % ($text, $int))  ("%05d|%+.2f" % ($int, $float))  "%.*f"|format(2, $float)  "%*s|"|format($small, $text)
      "%-*d|%x"|format($width, $int, $int)  "%e %g"|format($float, $float)  "%(a)s"|format(a=$text)  "%r %a"|format($text, $text)
      "{:,}".format($int)  "{:>9.2f}".format($float)  "[{:^{}}]".format($text, $width)  "{:08,.1f}".format($float)
      "{:.1%}".format($float)  "{0!r:.5}".format($text)  "{:#x}".format($int)  "{a}/{b}".format_map({"a": $int, "b": $text})
      "{:.3}".format($float)  "{:+g}".format($float)  "{:n}".format($int)  $dict|string  $dict|pprint  $texts|string
      $texts|tojson  {"k": $text, "n": $int}|xmlattr  {"q": $text, "n": $int}|urlencode  ($texts|first|default("-"))
      $text|default("none", true)  $users|join(", ", attribute="name")  $text.__class__.__name__  $ints|tojson(1)
      ("<b>%s</b>"|safe % $text)  ("<b>{}</b>"|safe).format($text)`),
  },
  bool: {
    leaves: choices('true  false  users[0].admin'),
    forms: choices(`
      ($int < $float)  ($int <= $int < $int)  ($text == $text)  ($text < $text)  ($ints == $ints)  ($ints > $ints)
      ($dict == $dict)  ($text in $text)  ($int in $ints)  ($key in $dict)  ($text not in $texts)  (not $any)
      ($bool and $bool)  ($bool or $bool)  ($int is odd)  ($int is divisibleby 3)  ($any is string)  ($any is number)
      ($any is mapping)  ($any is iterable)  ($any is sequence)  ($any is float)  ($any is integer)  ($text is escaped)
      ($text is lower)  ($text is upper)  $text.isdigit()  $text.isalpha()  $text.isalnum()  $text.istitle()
      $text.isspace()  $text.isidentifier()  $text.isprintable()  $text.startswith($text)  $text.endswith(("a", "d"))
      ($dict[$key] is defined)  ($any.link is defined)  ($any.append is defined)  ($any.keys is defined)
      ($any.lower is defined)  ($any.__iter__ is defined)  ($any.map is defined)  ($key == $key)  ($any.pop is defined)
      $dict.__contains__($key)  $text.startswith($text, $small)`),
  },
  ints: {
    leaves: choices('[]  [3, 1, 2]  [5]  nums  [2, 2, 0, -1]'),
    forms: choices(`
      [$int, $int]  ($ints + $ints)  ($ints * 2)  $ints[$small:$small]  $ints[::2]  $ints|sort  $ints|sort(reverse=true)
      ($ints|reverse|list)  ($ints|unique|list)  ($ints|select("odd")|list)  ($ints|reject("gt", $int)|list)
      ($ints|select|list)  ($texts|map("length")|list)  ($texts|map("int")|list)  (range($small, $width, 2)|list)
      ($users|map(attribute="home.zip")|list)  ($dict.values()|list)  ($ints|batch(4 / 2)|map("sum")|list)  ($ints|batch(2, 0)|map("last")|list)
      ($ints|slice(2)|map("length")|list)  ($ints|batch($small)|map("length")|list)  $ints.copy()`),
  },
  texts: {
    leaves: choices('[]  words  ["b", "A", "<"]'),
    forms: choices(`
      [$text, $text]  $text.split()  $text.split(",")  $text.split(" ", 1)  $text.rsplit(none, 1)  $text.splitlines()
      $text|list  $texts|sort  $texts|sort(case_sensitive=true)  ($texts|unique|list)  ($texts|map("upper")|list)
      ($users|map(attribute="name")|list)  ($users|groupby("city")|map(attribute="grouper")|list)  ($texts|select("in", words)|list)
      ($ints|map("string")|list)  ($users|map(attribute="nick", default="-")|list)  ($bool and [] or words)`),
  },
  users: {
    leaves: choices('users'),
    forms: choices(`
      $users|sort(attribute="age,name")  $users|sort(true, attribute="city")  ($users|selectattr("admin")|list)
      ($users|rejectattr("age", "lt", 30)|list)  ($users|unique(attribute="city")|list)  $users[$small:]`),
  },
  dict: {
    leaves: choices('{}  d  {"b": 1, "a": 2}'),
    forms: choices(`
      {$key: $int}  {$key: $int, $key: $int, $key: $int}  dict($dict)  dict($dict, z=$int)  $dict.copy()
      dict([($key, $int), ($key, $int)])  dict.fromkeys([$key, $key, $key], 0)  dict($dict|items|list|reverse)
      dict($dict|dictsort(by="value"))`),
  },
}
const SHOWN = ['int', 'float', 'text', 'text', 'text', 'bool', 'ints', 'texts', 'dict']

function expression(type, depth) {
  const { leaves, forms } = TYPES[type === 'any' ? pick(SHOWN) : type]
  if (depth <= 0 || forms.length === 0 || random() < 0.15) return pick(leaves)
  return `(${fill(pick(forms), depth - 1)})`
}

function fill(form, depth) {
  return form.replace(/\$(\w+)/g, (_, type) => {
    if (type === 'body') return body(depth - 1)
    if (type === 'inLoop') return pick(IN_LOOP)
    const written = expression(type, Math.min(depth, 2))
    return /^[-\d]/.test(written) ? `(${written})` : written
  })
}

const IN_LOOP = choices(`
  {{ loop.index }}/{{ loop.length }}  {{ loop.revindex0 }}  {{ "," if not loop.last }}  {{ loop.cycle("a", "b") }}
  {{ loop.previtem }}>{{ loop.nextitem }}  {{ "!" if loop.changed(x) }}  {% if loop.index > 1 %}{% break %}{% endif %}
  {% if loop.first %}{% continue %}{% endif %}`)
const SIMPLE = choices(`
  {{ x }}  {{ y }}  {{ $text }}  {{ [$any] }}  {% set x = $int %}  {% set y = $text %}  {% set x, y = $int, $int %}
  {% set ns.total = ns.total + $int %}  {% do bag.update({$key: $int}) %}  {% do bag.setdefault($key, $int) %}
  {% do bag.__setitem__($key, $int) %}  {{ bag.pop($key, "-") }}  {{ bag[$key] }}  {{ bag.get($key, "-") }}
  {% do bag.update($dict) %}  {{ bag|list }}  {% do pile.append($int) %}  {% do pile.insert($small, $int) %}
  {% do pile.extend($ints) %}  {% do pile.sort() %}  {% set put = pile.append %}{% do put($int) %}  {# note #}`)
const NESTING = choices(`
  {% if $bool %}$body{% elif $any %}$body{% else %}$body{% endif %}  {% for x in $ints %}$body{% else %}$body{% endfor %}
  {% for x in $ints %}$inLoop$body{% endfor %}
  {% for x in $ints if x is odd %}$body$inLoop{% endfor %}  {% for x, y in $dict.items() %}{{ [x] }}{% set x = y %}$body{% endfor %}
  {% with x = $int, y = x %}$body{% endwith %}  {% set y %}$body{% endset %}  {% filter upper %}$body{% endfilter %}
  {% macro m(x, y=$text) %}$body{% endmacro %}{{ m($int) }}{{ m(y=$int, x=1) }}
  {% macro c(y) %}<{{ caller(y) }}>{% endmacro %}{% call(x) c($int) %}$body{% endcall %}
  {% autoescape false %}{{ html }}{{ x }}{% endautoescape %}$body`)

function body(depth) {
  const statement = () => fill(pick(depth > 0 && random() < 0.5 ? NESTING : SIMPLE), Math.min(depth, 2))
  return Array.from({ length: 1 + Math.floor(random() * (depth + 2)) }, statement).join('')
}

function template(index) {
  if (index % 3 > 0) return `{{ [${expression('any', 1 + (index % 4))}] }}`
  const start = '{% set ns = namespace(total=0) %}{% set bag = {} %}{% set pile = [] %}{% set x, y = 0, "" %}'
  return `${start}${body(2)}|{{ x }}{{ y }} {{ ns.total }} {{ bag }} {{ pile }}`
}

for (let index = 0; index < count; index++) console.log(JSON.stringify(template(index)))
