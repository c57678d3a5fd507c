import { formatDiagnostic, formatWarning, groupBy, remembered } from '@nx-manifests/core';
import type { DiffReport, FieldChange, PairDiff } from '@nx-manifests/inspect';
import { printable, printableLines } from '../terminal/printable';
import { changeHeading } from './blocks';
import { SCRIPT } from './html/script';
import { STYLE } from './html/style';
import { comparison, differingPairs, SIGNS, skipNotes, totals } from './summary';

/** The changes of one cell. The page's script shows them when the cell is opened. */
interface CellDetails {
  readonly title: string;
  readonly errors: readonly string[];
  /** Each change is an index into one list for the whole page, since a library's change repeats in many apps. */
  readonly resources: readonly { action: string; title: string; source: string; changes: number[] }[];
}

/** One page that needs no other file. Users' text reaches it only escaped, or as JSON that the script shows as text. */
export function formatHtml(report: DiffReport): string {
  const pairs = differingPairs(report);
  const indexes = new Map<string, number>();
  const indexOf = (change: FieldChange): number =>
    remembered(
      indexes,
      JSON.stringify([printable(changeHeading(change)), change.lines.map(printable)]),
      () => indexes.size,
    );
  const cells = pairs.map((pair) => detailsOf(pair, indexOf));
  const data = `{"cells":${JSON.stringify(cells)},"changes":[${[...indexes.keys()].join()}]}`;
  const title = escaped(`Manifests compared ${comparison(report, String)}`);
  const skips = skipNotes(report).map((note) => `<p class="skipped">${escaped(note)}</p>`);
  const warnings = report.warnings.map(
    (warning) => `<pre class="warning">${escaped(formatWarning(warning))}</pre>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${digest(STYLE)}; script-src ${digest(SCRIPT)}">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<header>
<h1>${title}</h1>
<p>${escaped(totals(report).join(' '))}</p>
${[...skips, ...warnings].join('\n')}
</header>
${pairs.length > 0 ? mainOf(report, pairs, data) : ''}
</body>
</html>
`;
}

function mainOf(report: DiffReport, pairs: readonly PairDiff[], data: string): string {
  const environments = report.environments.filter((name) =>
    pairs.some(({ environment }) => environment === name),
  );
  const positions = new Map(pairs.map((pair, index) => [pair, index]));
  const rows = groupBy(pairs, ({ app }) => app).map((ofApp) => {
    const cells = environments.map((name) => {
      const pair = ofApp.find(({ environment }) => environment === name);
      return `<td>${pair ? buttonOf(pair, positions.get(pair)!) : ''}</td>`;
    });
    return `<tr><th scope="row">${escaped(ofApp[0]!.app)}</th>${cells.join('')}</tr>`;
  });
  return `<main>
<section id="overview" aria-label="Apps and environments">
<div id="search">
<input id="filter" type="search" aria-label="Filter" placeholder="Filter apps, resources, fields" autocomplete="off">
<span id="count" role="status"></span>
</div>
<div id="grid"><table>
<thead><tr><th scope="col">App</th>${environments.map((name) => `<th scope="col">${escaped(name)}</th>`).join('')}</tr></thead>
<tbody>
${rows.join('\n')}
</tbody>
</table></div>
</section>
<section id="details" aria-labelledby="details-title" tabindex="-1">
<div id="details-head"><h2 id="details-title">Choose a cell to see its changes</h2><button id="close" type="button">Close</button></div>
<div id="details-body"><p class="hint"><kbd>/</kbd> filters, the arrow keys move, <kbd>Enter</kbd> opens and <kbd>Esc</kbd> goes back.</p></div>
</section>
</main>
<noscript><p>Opening a cell needs JavaScript. If this page is shown with scripts blocked, download it first.</p></noscript>
<script type="application/json" id="data">${data.replaceAll('<', '\\u003c')}</script>
<script>${SCRIPT}</script>`;
}

function buttonOf(pair: PairDiff, index: number): string {
  const counts = Object.entries(SIGNS).flatMap(([action, sign]) => {
    const { length } = pair.resources.filter((resource) => resource.action === action);
    return length > 0 ? { action, shown: `${sign}${length}`, spoken: `${length} ${action}` } : [];
  });
  const status =
    pair.status === 'changed' ? [] : [{ action: pair.status, shown: pair.status, spoken: pair.status }];
  const parts = [...status, ...counts];
  const label = escaped(
    `${pair.app} in ${pair.environment}: ${parts.map(({ spoken }) => spoken).join(', ')}`,
  );
  const content = parts.map(({ action, shown }) => `<span class="${action}">${shown}</span>`).join(' ');
  return `<button type="button" tabindex="${index === 0 ? 0 : -1}" data-cell="${index}" aria-label="${label}">${content}</button>`;
}

function detailsOf(
  { app, environment, errors, resources }: PairDiff,
  indexOf: (change: FieldChange) => number,
): CellDetails {
  return {
    title: printable(`${app} in ${environment}`),
    errors: errors.map((error) => printableLines(formatDiagnostic(error, error.side))),
    resources: resources.map(({ action, kind, name, namespace, source, changes }) => ({
      action,
      title: printable(`${kind}/${name}`),
      source: printable(namespace ? `${source}, in the namespace ${namespace}` : source),
      changes: changes.map(indexOf),
    })),
  };
}

function escaped(text: string): string {
  return printableLines(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The policy lets only this very script and style run. */
function digest(text: string): string {
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}
