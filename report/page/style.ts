/** The style sheet of every page. */
export const STYLE: string = `
:root { color-scheme: light dark; --paper: #fff; --panel: #f5f6f8; --ink: #1b1f24; \
--faint: #59636e; --rule: #d1d7de; --mark: #0b5cad; --wash: #e3eefb; --safe: #17692f; \
--unsafe: #b3261e; --unknown: #7d5700; }
@media (prefers-color-scheme: dark) {
  :root { --paper: #12161b; --panel: #1b2129; --ink: #e6ebf1; --faint: #a2acb8; --rule: #39424d; \
--mark: #7db8ff; --wash: #1c3350; --safe: #6fdd8b; --unsafe: #ff9a90; --unknown: #e9c46a; }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--paper); color: var(--ink); \
font: 16px/1.5 system-ui, sans-serif; }
main { max-width: 76rem; margin: auto; padding: 1rem 1rem 4rem; }
h1, h2, h3, p, li, summary, figcaption { overflow-wrap: anywhere; }
h1 { margin: .5rem 0 0; font-size: 1.7rem; }
h2 { margin: 2rem 0 .6rem; padding-bottom: .2rem; border-bottom: 1px solid var(--rule); \
font-size: 1.2rem; }
p { margin: .4rem 0; }
a { color: var(--mark); }
code, pre, .values { font: .875rem/1.5 ui-monospace, Menlo, Consolas, monospace; }
pre { margin: 0; padding: .75rem; }
.faint { color: var(--faint); font-size: .9rem; }
.badge { display: inline-block; padding: 0 .55em; border: 2px solid; border-radius: 1em; \
font-size: .85em; font-weight: 650; white-space: nowrap; }
h1 .badge { font-size: .6em; vertical-align: middle; }
.safe { color: var(--safe); } .unsafe { color: var(--unsafe); } .unknown { color: var(--unknown); }
.verdicts { padding: 0; list-style: none; }
.verdicts > li, .warning { margin: .5rem 0; padding: .6rem .8rem; border-radius: .4rem; \
background: var(--panel); }
.warning { border-left: 4px solid var(--unknown); }
.scroll { max-height: 32rem; overflow: auto; border: 1px solid var(--rule); border-radius: .4rem; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: .25rem .7rem; border-bottom: 1px solid var(--rule); text-align: left; \
vertical-align: top; }
thead th { position: sticky; top: 0; background: var(--panel); }
tbody tr:last-child > * { border-bottom: 0; }
.scroll th, .scroll td { white-space: nowrap; }
.scroll td.long { min-width: 16rem; white-space: normal; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
th button { padding: 0; border: 0; background: none; font-weight: 650; }
th[aria-sort=ascending] button::after { content: " ▲"; } \
th[aria-sort=descending] button::after { content: " ▼"; }
details { margin: .5rem 0; } summary { padding: .3rem 0; cursor: pointer; }
button { padding: .45rem .8rem; border: 1px solid var(--rule); border-radius: .4rem; \
background: var(--panel); color: inherit; font: inherit; cursor: pointer; }
button[aria-disabled=true] { opacity: .45; cursor: default; }
:focus-visible { outline: 2px solid var(--mark); outline-offset: 2px; }
.controls { position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: .4rem; \
align-items: center; padding: .5rem 0; background: var(--paper); }
.controls output { flex: 1 1 14rem; font-weight: 600; overflow-wrap: anywhere; }
.stage { display: grid; grid-template-columns: minmax(0, 5fr) minmax(0, 6fr); gap: 1rem; \
align-items: start; }
.stage.bare { grid-template-columns: minmax(0, 3fr) minmax(0, 2fr); } \
.bare .scroll.state { max-height: 52vh; }
@media (max-width: 52rem) { .stage, .stage.bare { grid-template-columns: minmax(0, 1fr); } }
.scroll.sequence { max-height: 52vh; margin-bottom: .75rem; }
.scroll.state { max-height: 18rem; } .state th { width: 1%; font-weight: 400; } \
.state th, .state td { padding: .1rem .7rem; }
.state .changed { background: var(--wash); font-weight: 700; } \
.state .changed td::after { content: " ◂ changed"; color: var(--faint); font-weight: 400; }
.program .scroll { max-height: 70vh; margin: 0; padding: 0; } \
.program .state td { white-space: normal; overflow-wrap: anywhere; min-width: 8rem; }
.program .row { display: flex; gap: .7rem; padding: .3rem .7rem; cursor: pointer; \
border-bottom: 1px solid var(--rule); } .program .row > span { min-width: 1.3rem; }
.program .row .values div { padding-left: 2ch; text-indent: -2ch; } \
.program .state .changed td::after { content: " ◂"; }
.program .row.on { background: var(--wash); box-shadow: inset 3px 0 var(--mark); }
.program section + section { border-top: 1px solid var(--rule); } \
.program .state th { width: 50%; }
.program h3 { position: sticky; top: 0; margin: 0; padding: .1rem .7rem; \
background: var(--panel); font-size: .9rem; }
.warning.error { border-color: var(--unsafe); }
.diagrams { display: flex; flex-wrap: wrap; gap: .75rem; align-items: stretch; }
figure { flex: 1 1 auto; min-width: 0; margin: 0; padding: .5rem .75rem; \
border: 1px solid var(--rule); border-radius: .4rem; }
figure .drawing { overflow-x: auto; } \
figure svg { display: block; max-width: 100%; height: auto; margin: auto; }
figure p { contain: inline-size; }
svg text { fill: var(--ink); font-family: Helvetica, Arial, sans-serif; }
.node :is(ellipse, path, polygon) { fill: var(--panel); stroke: var(--faint); } \
.node.start ellipse { fill: var(--faint); }
.edge path { stroke: var(--faint); } .edge polygon { fill: var(--faint); stroke: var(--faint); }
.node.on :is(ellipse, path, polygon) { fill: var(--wash); stroke: var(--mark); stroke-width: 3; \
} .on text { font-weight: 700; }
.edge.on path { stroke: var(--mark); stroke-width: 3; } \
.edge.on polygon { fill: var(--mark); stroke: var(--mark); }
.chart { display: block; margin: auto; font-size: 13px; } \
.lanes { position: sticky; top: 0; background: var(--paper); font-weight: 700; }
.chart .lane { stroke: var(--rule); stroke-width: 2; } .chart circle { fill: var(--ink); }
.chart .row { cursor: pointer; } .chart .row rect { fill: transparent; } \
.chart .row.on rect { fill: var(--wash); stroke: var(--mark); stroke-width: 2; }
.chart .message { pointer-events: none; } \
.chart .message path { fill: none; stroke: var(--mark); stroke-width: 1.6; } \
.chart .message text { fill: var(--mark); }
.chart .lost path { stroke: var(--unsafe); } .chart .lost text { fill: var(--unsafe); } \
.chart .waiting .shaft { stroke-dasharray: 5 4; }
.chart text { stroke: var(--paper); stroke-width: 3px; paint-order: stroke; \
stroke-linejoin: round; } .chart .on text { stroke: var(--wash); }
.chart .later { opacity: .62; } .chart .aside { fill: var(--faint); }
.plot { display: block; width: 100%; min-width: 32rem; max-width: 48rem; }
`;
