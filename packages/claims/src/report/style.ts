export const STYLE = `
:root { color-scheme: light dark; --line: #8884; --soft: #8881; --good: light-dark(#00664a, #5fd6b0); --bad: light-dark(#a84300, #ffa066); }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 90rem; margin: 2rem auto; padding: 0 1rem; }
h1 { margin-bottom: 0.3rem; }
h2 { margin-top: 3rem; border-bottom: 2px solid var(--line); }
h2.brief { margin: 1.4rem 0 0; border: 0; font-size: 1.15rem; }
h2.brief + ul { margin-top: 0.3rem; }
h3 { margin: 2.4rem 0 0.2rem; }
p, li { max-width: 50rem; overflow-wrap: break-word; }
a { color: inherit; }
code { overflow-wrap: anywhere; }
code, .quiet { font-size: 0.87em; opacity: 0.8; }
.scroll { overflow-x: auto; margin: 0.8rem 0; /* The shade on the right shows only while columns are out of sight. */
  background: linear-gradient(Canvas, Canvas) right / 1.5rem 100% no-repeat local, linear-gradient(to left, #8888, #8880) right / 1.5rem 100% no-repeat; }
table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
caption { text-align: left; font-style: italic; padding-bottom: 0.3rem; }
th, td { padding: 0.2rem 0.35rem; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
.number { text-align: right; }
.short { white-space: nowrap; }
.printed { background: var(--soft); }
.sides th { font-weight: normal; font-size: 0.75rem; }
.assumed { font-style: italic; }
.reproduced { color: var(--good); font-weight: 600; }
.differs, .not-checkable { color: var(--bad); font-weight: 600; }
h3 span { font-size: 0.9rem; margin-left: 0.6rem; }
.alert { border-left: 4px solid var(--bad); background: var(--soft); padding: 0.5rem 1rem; }
figure { margin: 1rem 0; }
.narrow { display: none; }
.narrow svg { max-width: 100%; height: auto; }
@media (max-width: 40rem) {
  .contents :is(th, td):nth-child(n + 4), .wide { display: none; }
  .narrow { display: block; }
  caption { max-width: calc(100vw - 2rem); }
  /* A table of data scrolls, and a squeezed column out of sight would make its rows tall. A list of comparisons wraps. */
  caption ~ tbody td:not(.short) { min-width: 14rem; }
  table:not(:has(caption)) .short { white-space: normal; }
}
`;
