/** The report's style sheet. A line's `--i` is its indentation, by which a line that is too long hangs. */
export const STYLE = `
:root { color-scheme: light dark; --ink: #1c2024; --paper: #fff; --faint: #5b636b; --rule: #d8dde2; --well: #f7f8f9;
  --link: #0b5cad; --added: #dff5e3; --removed: #fde6e4; --proved: #16702f; --tested: #8a5a00; --assumed: #b3261e; }
@media screen and (prefers-color-scheme: dark) {
  :root { --ink: #e2e6ea; --paper: #15181b; --faint: #9fa8b1; --rule: #353b42; --well: #1c2024; --link: #7db7f5;
    --added: #17371f; --removed: #42201f; --proved: #6fd08a; --tested: #e5b454; --assumed: #f58f87; }
}
body { max-width: 54rem; margin: 0 auto; padding: 1.5rem 1rem 4rem; color: var(--ink); background: var(--paper);
  font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { font-size: 1.9rem; line-height: 1.2; }
h2 { margin: 2.4rem 0 0.5rem; font-size: 1.2rem; line-height: 1.3; break-after: avoid; }
h2 a { color: inherit; text-decoration: none; }
h2 a:hover { text-decoration: underline; }
h2 code { font-weight: normal; }
a { color: var(--link); }
p, ul { margin: 0.5rem 0; }
ul { padding-left: 1.4rem; font-size: 0.92em; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.1rem 1rem; }
dd { margin: 0; }
dt, small, figcaption, .aside, .gap, label, code i { color: var(--faint); }
table { width: 100%; margin: 1.2rem 0; border-collapse: collapse; font-size: 0.92em; overflow-wrap: normal; }
th, td { padding: 0.15rem 0.7rem 0.15rem 0; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top; }
td:nth-child(2) { width: 60%; overflow-wrap: anywhere; }
tr, li, figure, footer { break-inside: avoid; }
figure { margin: 1.2rem 0; }
figcaption, label { font-size: 0.9em; }
svg { max-width: 100%; height: auto; }
code { font: 0.88em/1.5 ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; font-variant-ligatures: none; }
pre { margin: 0.7rem 0; padding: 0.5rem 0; border: 1px solid var(--rule); border-radius: 4px; background: var(--well);
  white-space: pre-wrap; overflow-x: auto; font: inherit; font-size: 0.94em; print-color-adjust: exact; }
pre code, pre code > * { display: block; }
pre code > * { --hang: min(calc((var(--i, 0) + 4) * 1ch), 35vw); position: relative; text-decoration: none;
  padding: 0 1ch 0 calc(var(--hang) + 3ch); text-indent: calc(-1 * var(--hang)); break-inside: avoid; }
pre code > :nth-child(-n + 2) { break-after: avoid; }
pre code > :nth-last-child(-n + 2) { break-before: avoid; }
ins { background: var(--added); }
del { background: var(--removed); color: var(--faint); }
del, .gap { user-select: none; }
ins::before, del::before { position: absolute; left: 1ch; text-indent: 0; color: var(--faint); }
ins::before { content: "+"; }
del::before { content: "−"; }
body:has(#removed:not(:checked)) del { display: none; }
.proved { color: var(--proved); }
.tested { color: var(--tested); }
.assumed, .refusal { color: var(--assumed); }
.aside { margin-top: 2rem; font-style: italic; }
.refusal { margin-top: 2rem; font-weight: bold; }
@page { margin: 18mm; }
@media print {
  html { font-size: 10pt; }
  body { max-width: none; padding: 0; }
  a { color: inherit; text-decoration: none; }
  label { display: none; }
  pre { overflow: visible; }
}
`;
