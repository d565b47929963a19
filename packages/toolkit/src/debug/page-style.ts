/** The page's style sheet. It is a string so that the compiler alone ships it. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #faf9f7; --card: #fff; --sunken: #f4f2ee; --rule: #e3dfd8; --text: #22201d; --muted: #6b665e;
  --alarm: #b92a2a; --alarm-wash: #fdecea; --accent: #2458c5;
  --keyword: #8236b8; --string: #19703c; --number: #a3510a;
  --mono: 13px/1.65 ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #151517; --card: #1d1d20; --sunken: #242428; --rule: #35353b; --text: #e9e7e3; --muted: #9f9ca3;
    --alarm: #ff8a80; --alarm-wash: #3d2224; --accent: #8ab1ff;
    --keyword: #cf9cf5; --string: #86d3a0; --number: #f0b072;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
body {
  margin: 0; border-top: 4px solid var(--alarm); background: var(--page); color: var(--text);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere;
}
header, main, footer { max-width: 66rem; margin: 0 auto; padding: 0 clamp(1rem, 4vw, 2rem); }
header p { margin: 2rem 0 1rem; color: var(--muted); }
header b { margin-right: .4rem; padding: .2rem .5rem; border-radius: 5px; background: var(--alarm-wash); color: var(--alarm); }
footer { padding-bottom: 3rem; color: var(--muted); font-size: 13px; }
section { margin-bottom: 2.5rem; }
h1 { margin: 0; color: var(--alarm); font-size: clamp(1.5rem, 5vw, 2.1rem); line-height: 1.2; letter-spacing: -.02em; }
h2 { margin: 0 0 .75rem; font-size: 1.15rem; }
h3, h2 small { color: var(--muted); font-size: 11px; font-weight: 600; letter-spacing: .08em; text-transform: uppercase; }
h3 { margin: 0; padding: .5rem 1rem; background: var(--sunken); }
.error h2 { margin: 0; color: var(--alarm); font-size: 1.3rem; }
h2 small { display: block; }
.message { max-height: 24rem; margin: .4rem 0 1.25rem; overflow: auto; font-size: 1.15rem; white-space: pre-wrap; }
code, pre, dl, input, textarea, .frame { font: var(--mono); }
.card { overflow: hidden; border: 1px solid var(--rule); border-radius: 10px; background: var(--card); }
.card > details + *, .card > .frame + *, .fold > .frame { border-top: 1px solid var(--rule); }
summary, .frame > p { margin: 0; padding: .55rem 1rem; }
summary { cursor: pointer; }
summary::marker { color: var(--muted); }
summary:hover { background: var(--sunken); }
.place { margin-left: .4rem; color: var(--muted); }
.fold { background: var(--sunken); }
.fold > summary { padding-block: .35rem; color: var(--muted); font-size: 13px; }
.library b { font-weight: normal; }
.template b { color: var(--keyword); }
pre { margin: 0; }
.frame pre { padding: .5rem 0; border-top: 1px solid var(--rule); background: var(--card); tab-size: 4; }
.line { position: relative; display: block; padding: 0 1rem 0 8ch; white-space: pre-wrap; }
.line::before { content: attr(data-line); position: absolute; left: 0; width: 6ch; color: var(--muted); text-align: right; }
.failing { background: var(--alarm-wash); box-shadow: inset 3px 0 var(--alarm); }
.failing::before { color: var(--alarm); font-weight: bold; }
mark { background: none; color: inherit; text-decoration: underline 2px var(--alarm); text-underline-offset: 4px; }
.keyword { color: var(--keyword); }
.string { color: var(--string); }
.number { color: var(--number); }
.comment { color: var(--muted); font-style: italic; }
dl { display: grid; grid-template-columns: 14rem minmax(0, 1fr); gap: .15rem 1rem; margin: 0; padding: .7rem 1rem; }
.error > dl { grid-template-columns: fit-content(40%) minmax(0, 1fr); margin: -.5rem 0 1.25rem; padding: 0; }
dt { color: var(--muted); }
dd { margin: 0; white-space: pre-wrap; }
#console .card { padding: 1rem; }
#console label, #session > p { display: block; margin: 0 0 .6rem; color: var(--muted); }
#session > p code { color: var(--text); }
input, textarea, button { padding: .45rem .7rem; border: 1px solid var(--rule); border-radius: 6px; background: var(--page); color: inherit; }
button { border-color: var(--text); background: var(--text); color: var(--page); font: inherit; font-size: 14px; cursor: pointer; }
textarea { display: block; width: 100%; resize: none; }
#output { max-height: 28rem; overflow: auto; }
#output pre { white-space: pre-wrap; }
#output .entered { color: var(--accent); }
#output .entered::before { content: "> "; color: var(--muted); }
#output .result, #output .thrown { margin-bottom: .6rem; padding-left: 2ch; }
#output .thrown, #notice { color: var(--alarm); }
#notice { margin: .6rem 0 0; }
#notice:empty { margin: 0; }
@media (max-width: 40rem) {
  #request dl { display: block; }
  #request dd:not(:last-child) { margin-bottom: .4rem; }
  .place { display: block; margin: 0; }
  .line { padding-left: 5.5ch; font-size: 12px; }
  .line::before { width: 4ch; }
}
`
