/** The docs page's style sheet. */
export const STYLE = `
:root { color-scheme: light dark; --page: #f7f8fa; --card: #fff; --text: #1b2230; --dim: #5b6678; --line: #e1e5ec;
  --blue: #1d5fd1; --green: #13774a; --amber: #96590a; --red: #c02b3a; --mono: ui-monospace, Menlo, Consolas, monospace }
@media (prefers-color-scheme: dark) {
  :root { --page: #10141b; --card: #181e28; --text: #e4e8ef; --dim: #98a3b5; --line: #2a3342;
    --blue: #7fb0ff; --green: #5fd39b; --amber: #f0b860; --red: #ff8c96 }
}
* { box-sizing: border-box }
body { margin: 0; display: grid; grid-template-columns: 17rem minmax(0, 1fr); background: var(--page);
  color: var(--text); font: 15px/1.55 system-ui, sans-serif; overflow-wrap: anywhere }
a { color: var(--blue); text-decoration: none }
a:hover { text-decoration: underline }
p { margin: .5rem 0 }
code, .type, .mimetype { font: .9em var(--mono) }
nav { position: sticky; top: 0; height: 100vh; overflow-y: auto; padding: 1.5rem .75rem; background: var(--card);
  border-right: 1px solid var(--line) }
nav a { display: flex; align-items: baseline; padding: .25rem .6rem; border-radius: 6px; color: inherit; font-size: 14px }
nav a:hover { background: var(--page); text-decoration: none }
nav .home { font-size: 17px; font-weight: 700 }
nav h2, h4 { margin: 1.25rem 0 .4rem; color: var(--dim); font-size: 11px; letter-spacing: .08em; text-transform: uppercase }
nav h2 { padding: 0 .6rem }
nav .method { flex: 0 0 3.6rem; padding: 0; background: none; font-size: 11px }
main { width: 100%; max-width: 58rem; margin: 0 auto; padding: 2.5rem 2rem 5rem }
h1 { margin: 0; font-size: 2rem; letter-spacing: -.02em }
h1 .limit { vertical-align: middle; letter-spacing: 0 }
main h2 { margin: 2.5rem 0 1rem; font-size: 1.3rem }
main h2::first-letter { text-transform: uppercase }
section { margin-bottom: 1.25rem; padding: 1.25rem 1.5rem; background: var(--card); border: 1px solid var(--line);
  border-radius: 12px; scroll-margin-top: 1rem }
section:target { border-color: var(--blue) }
h3 { display: flex; flex-wrap: wrap; align-items: baseline; gap: .3rem .75rem; margin: 0 0 .75rem; font-size: 1.05rem }
h3 code { font-weight: 600 }
.summary { margin-left: auto; color: var(--dim); font-size: 15px; font-weight: 400 }
.method, .status { padding: .15rem .5rem; border-radius: 6px; color: var(--dim); font: 700 12px/1.6 var(--mono);
  background: color-mix(in srgb, currentColor 12%, transparent); white-space: nowrap }
.get, .s3 { color: var(--blue) }
.post, .s2 { color: var(--green) }
.put, .patch, .s4 { color: var(--amber) }
.delete, .s5 { color: var(--red) }
.box { width: 100%; border: 1px solid var(--line); border-radius: 8px; overflow: hidden }
.field { display: flex; flex-wrap: wrap; align-items: baseline; gap: .25rem .6rem; padding: .45rem .8rem }
.field + .field { border-top: 1px solid var(--line) }
.field > p { width: 100%; margin: 0; color: var(--dim); font-size: 14px }
.head { background: var(--page) }
.name { font-weight: 700 }
.type, .mimetype { color: var(--dim) }
.mimetype { margin: .2rem 0 .3rem; font-size: 12px }
.required { color: var(--amber); font-size: 12px; font-weight: 400 }
.limit { padding: 0 .45rem; border: 1px solid var(--line); border-radius: 1rem; color: var(--dim); font-size: 12px;
  font-weight: 400 }
.response { display: flex; align-items: baseline; gap: .75rem; margin-top: .5rem }
.response > div { flex: 1; min-width: 0 }
.response > div > p { margin: 0 }
@media (max-width: 50rem) {
  body { display: block }
  nav { position: static; height: auto; border-right: 0; border-bottom: 1px solid var(--line) }
  main { padding: 1.5rem 1rem }
  section { padding: 1rem }
}
`
