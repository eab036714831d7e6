/** The page's style sheet. Each colour has a word beside it, so nothing is told by colour alone. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --ground: #f6f7fa; --panel: #fff; --rule: #dfe3eb; --ink: #1c2230; --soft: #5b6578; --wire: #98a1b3;
  --accent: #2458d3; --accent-fill: #e6edfd; --red: #bb2433; --red-fill: #fdecee; --amber: #8a5a00; --amber-fill: #fdf3dc;
  --green: #0b7250; --green-fill: #e1f6ed; --violet: #5b3fc9; --violet-fill: #eeeafd;
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, 'DejaVu Sans Mono', monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --ground: #12151c; --panel: #1a1e28; --rule: #2e3443; --ink: #e6e9f0; --soft: #9ba4b7; --wire: #626c82;
    --accent: #86a9ff; --accent-fill: #22304f; --red: #ff8791; --red-fill: #3d2026; --amber: #f0c062; --amber-fill: #372e19;
    --green: #62d6aa; --green-fill: #17352c; --violet: #b9a6ff; --violet-fill: #2b2649;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
body {
  margin: 0; height: 100vh; display: grid; grid-template: 52px minmax(0, 1fr) / 290px minmax(0, 1fr) 400px;
  font: 13px/1.45 system-ui, -apple-system, 'Segoe UI', 'Liberation Sans', sans-serif; color: var(--ink); background: var(--panel);
}
button, select, input { font: inherit; color: inherit; background: var(--panel); border: 1px solid var(--rule); border-radius: 6px; padding: 4px 10px; }
button { cursor: pointer; }
h1, h2, h3, p, ul { margin: 0; padding: 0; }
ul { list-style: none; }

header { grid-column: 1 / -1; display: flex; gap: 14px; align-items: center; padding: 0 16px; border-bottom: 1px solid var(--rule); }
h1 { font-size: 17px; letter-spacing: -0.02em; }
#plans { min-width: 0; max-width: 40vw; }
#plans:disabled { appearance: none; border: 0; padding: 0; opacity: 1; color: var(--ink); font-size: 14px; }
#summary { flex: 1; color: var(--soft); }
#verdict { border: 0; border-radius: 99px; font-weight: 600; color: var(--green); background: var(--green-fill); white-space: nowrap; }
#verdict.error { color: var(--red); background: var(--red-fill); }
#verdict.warning { color: var(--amber); background: var(--amber-fill); }

nav { display: flex; flex-direction: column; min-height: 0; border-right: 1px solid var(--rule); }
#search { margin: 12px 12px 4px; padding: 7px 10px; background: var(--ground); }
#found { padding: 0 14px; color: var(--soft); }
#order { flex: 1; overflow: auto; scroll-padding-top: 36px; }
#order[aria-activedescendant]:focus-visible { outline: none; }
#order:focus-visible [aria-selected=true] { outline: 2px solid var(--accent); outline-offset: -2px; }
#order h2, aside h3 { font-size: 11px; letter-spacing: 0.06em; text-transform: uppercase; color: var(--soft); }
#order h2 { position: sticky; top: 0; z-index: 1; padding: 12px 14px 4px; background: var(--panel); }
[role=option] { display: flex; gap: 8px; align-items: center; height: 30px; padding: 0 12px 0 8px; cursor: pointer; content-visibility: auto; }
[role=option]:hover { background: var(--ground); }
[role=option][aria-selected=true] { background: var(--accent-fill); box-shadow: inset 3px 0 var(--accent); }
.step { flex: none; min-width: 22px; text-align: right; color: var(--soft); font-variant-numeric: tabular-nums; }
.name { flex: 1; min-width: 0; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; font: 12.5px var(--mono); }
.trait { flex: none; padding: 1px 7px; border-radius: 99px; font-size: 11px; white-space: nowrap; color: var(--soft); background: var(--ground); }
.trait.processor { color: var(--violet); background: var(--violet-fill); }
.trait.proxied { color: var(--green); background: var(--green-fill); }
.trait.too-early, .trait.proxy-missed { color: var(--red); background: var(--red-fill); }
.keys, .legend { min-height: 40px; padding: 10px 14px; border-top: 1px solid var(--rule); color: var(--soft); font-size: 12px; }
kbd { margin-right: 2px; padding: 0 4px; border: 1px solid var(--rule); border-radius: 4px; font: inherit; }

main { display: flex; flex-direction: column; min-height: 0; background: var(--ground); }
.tools { display: flex; gap: 6px; align-items: center; padding: 10px 14px; }
#extent { flex: 1; color: var(--soft); }
#canvas { flex: 1; display: flex; overflow: auto; cursor: grab; user-select: none; }
#canvas svg { flex: none; margin: auto; }
.node { cursor: pointer; }
.node .body { fill: var(--panel); stroke: var(--wire); }
.node .halo { fill: none; stroke: none; stroke-width: 2; }
.node text { fill: var(--ink); font: 600 13px var(--mono); }
.node text.sub { fill: var(--soft); font: 11px var(--mono); }
.node.processor .body { fill: var(--violet-fill); stroke: var(--violet); }
.node.proxied .body { fill: var(--green-fill); stroke: var(--green); }
.node.chain .body { stroke: var(--red); stroke-width: 1.5; }
.node.early .body { fill: var(--red-fill); stroke: var(--red); stroke-width: 2; }
.node.early text.sub { fill: var(--red); }
.node:hover .halo { stroke: var(--rule); }
.node.selected .halo { stroke: var(--accent); }
.node.dim { opacity: 0.3; }
.link { fill: none; stroke: var(--wire); stroke-width: 1.2; marker-end: url(#tip); }
.link.later { stroke-dasharray: 5 4; }
.link.near { stroke: var(--accent); stroke-width: 1.6; marker-end: url(#tip-near); }
.link.early { stroke: var(--red); stroke-width: 2.6; marker-end: url(#tip-early); }
#tip { fill: var(--wire); } #tip-near { fill: var(--accent); } #tip-early { fill: var(--red); }
.legend { display: flex; flex-wrap: wrap; gap: 2px 14px; background: var(--panel); }
.legend i { display: inline-block; margin-right: 6px; vertical-align: middle; }
.box { width: 14px; height: 11px; border: 1px solid; border-radius: 3px; }
.box.processor { color: var(--violet); background: var(--violet-fill); }
.box.proxied { color: var(--green); background: var(--green-fill); }
.box.early { color: var(--red); background: var(--red-fill); }
.line { width: 20px; border-top: 2px solid var(--wire); }
.line.later { border-top-style: dashed; }
.line.early { border-top: 3px solid var(--red); }

aside { overflow: auto; padding: 16px 18px; border-left: 1px solid var(--rule); overflow-wrap: anywhere; }
aside h2 { font: 600 17px var(--mono); }
aside h3 { margin: 16px 0 4px; }
aside li { display: flex; flex-wrap: wrap; gap: 0 8px; align-items: baseline; padding: 2px 0; }
.subject { font: 12px var(--mono); }
button.subject { padding: 0; border: 0; background: none; text-align: left; color: var(--accent); outline-offset: 2px; }
button.subject:hover { text-decoration: underline; }
.place { margin-left: auto; color: var(--soft); font-size: 11.5px; }
.soft { color: var(--soft); }
.fault { color: var(--red); }
.traits { display: flex; flex-wrap: wrap; gap: 6px; margin-top: 6px; }
.finding { margin-top: 12px; padding: 10px 12px; border-radius: 8px; background: var(--amber-fill); }
.finding.error { background: var(--red-fill); }
.finding .code { display: flex; gap: 8px; align-items: baseline; font-weight: 600; color: var(--amber); }
.finding.error .code { color: var(--red); }
.finding .place { font-weight: 400; }
.finding p + p { margin-top: 4px; }

@media (max-width: 1150px) { body { grid-template-columns: 240px minmax(0, 1fr) 300px; } }
@media (max-width: 860px) {
  body { height: auto; grid-template: auto 40vh 70vh auto / minmax(0, 1fr); }
  header { flex-wrap: wrap; padding: 10px 16px; }
}
`;
