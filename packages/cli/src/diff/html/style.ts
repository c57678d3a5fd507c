export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #ffffff; --raised: #f5f6f8; --line: #d8dce2; --text: #1c2128; --quiet: #59636e; --accent: #0b62d6;
  --added: #116329; --added-fill: #e2f7e6; --removed: #b3202c; --removed-fill: #ffeceb; --changed: #7d5200;
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f1318; --raised: #1a2028; --line: #343c47; --text: #e4e9ef; --quiet: #9aa5b1; --accent: #69aaff;
    --added: #6fdd8b; --added-fill: #12281b; --removed: #ff9892; --removed-fill: #32181b; --changed: #e8bd55;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
body { display: flex; flex-direction: column; height: 100dvh; margin: 0; background: var(--page); color: var(--text);
  font: 14px/1.45 system-ui, sans-serif; }
header { flex: none; max-height: 35dvh; overflow: auto; padding: 14px 16px; border-bottom: 1px solid var(--line); }
h1, h2, h3, p { margin: 0; overflow-wrap: anywhere; }
h1 { font-size: 18px; }
h2 { font-size: 16px; }
h3 { padding: 8px 12px 4px; font: 12px var(--mono); color: var(--accent); }
header p, small, .hint, #count { color: var(--quiet); }
pre { margin: 8px 0 0; padding: 8px 12px; background: var(--raised); font: 12px/1.5 var(--mono); white-space: pre-wrap;
  overflow-wrap: anywhere; border-left: 3px solid currentColor; }
kbd { padding: 0 5px; border: 1px solid var(--line); border-radius: 4px; font: 12px var(--mono); }
button, input { color: inherit; font: inherit; background: var(--raised); border: 1px solid var(--line); border-radius: 6px; }
button { padding: 3px 10px; cursor: pointer; white-space: nowrap; }
button:hover, [aria-current] { border-color: var(--accent); }
[aria-current] { box-shadow: inset 0 0 0 1px var(--accent); }

main { display: grid; flex: 1; min-height: 0; grid-template-columns: fit-content(55%) minmax(0, 1fr); }
#overview { display: flex; flex-direction: column; min-height: 0; min-width: min(430px, 100vw); border-right: 1px solid var(--line); }
#search { display: flex; align-items: center; gap: 12px; padding: 12px 16px; white-space: nowrap; }
#filter { flex: 1; min-width: 0; padding: 6px 10px; }
#grid { overflow: auto; scroll-padding: 40px 0 0 160px; }
table { width: 100%; border-spacing: 0; }
th, td { padding: 5px 8px; text-align: left; border-bottom: 1px solid var(--line); background: var(--page); }
thead th { position: sticky; top: 0; z-index: 1; color: var(--quiet); white-space: nowrap; }
th:first-child { position: sticky; left: 0; min-width: 120px; padding-left: 16px; overflow-wrap: anywhere; }
thead th:first-child { z-index: 2; }
tbody th { font-weight: 500; }
td button { font: 13px var(--mono); }

#details { overflow: auto; padding: 0 16px 16px; outline: none; }
#details-head { position: sticky; top: 0; display: flex; align-items: center; justify-content: space-between; gap: 12px;
  padding: 14px 0 8px; background: var(--page); }
#close { display: none; }
.resource { margin-top: 10px; border: 1px solid var(--line); border-radius: 6px; overflow: hidden; }
summary { padding: 7px 12px; background: var(--raised); cursor: pointer; overflow-wrap: anywhere; }
summary small { display: block; padding-left: 15px; }
.lines { padding-bottom: 6px; font: 12px/1.6 var(--mono); white-space: pre-wrap; overflow-wrap: anywhere; }
.lines div { padding: 0 12px; }
.added { color: var(--added); }
.removed, .failed { color: var(--removed); }
.changed, .warning, .skipped { color: var(--changed); }
.gap { color: var(--quiet); }
.lines .added { background: var(--added-fill); }
.lines .removed { background: var(--removed-fill); }

@media (max-width: 800px) {
  main { grid-template-columns: minmax(0, 1fr); }
  #overview { min-width: 0; border: 0; }
  #details, .open #overview { display: none; }
  .open #details, #close { display: block; }
}
`;
