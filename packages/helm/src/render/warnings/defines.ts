import type { Diagnostic } from '@nx-manifests/core';
import { toText, type ByteString, type Template } from '@nx-manifests/gotemplate';
import type { Chart } from '../../chart/chart';
import { parseFile } from '../templates/functions';
import { locationOf } from '../templates/errors';
import type { TemplateFile } from '../templates/files';

const MAX_NAMED = 5;

interface Definition {
  readonly owner: TemplateFile;
  readonly body: Template;
}

interface Conflict {
  readonly winner: Definition;
  readonly loser: Definition;
  readonly names: Set<ByteString>;
}

/**
 * Template names are global, so one dependency can replace another's helper without anyone noticing. This
 * gives one warning for each such pair of charts. A chart that replaces a helper of its own dependencies does
 * so on purpose, and gets no warning.
 */
export function conflictingDefines(templates: readonly TemplateFile[]): Diagnostic[] {
  const winners = new Map<ByteString, Definition>();
  const conflicts = new Map<string, Conflict>();
  for (const owner of templates.toReversed()) {
    for (const [name, body] of parseFile(owner.file).defines) {
      if (body.isEmpty) continue;
      const winner = winners.get(name);
      if (!winner) winners.set(name, { owner, body });
      else if (isConflict(winner, { owner, body })) {
        const pair = [winner.owner, owner].map(({ node }) => node.chart.path).join('\n');
        const conflict = conflicts.get(pair) ?? { winner, loser: { owner, body }, names: new Set() };
        conflicts.set(pair, conflict);
        conflict.names.add(name);
      }
    }
  }
  return [...conflicts.values()].map(describe);
}

function isConflict(winner: Definition, loser: Definition): boolean {
  const textOf = ({ body }: Definition): ByteString => body.text.replaceAll('\r\n', '\n');
  return (
    winner.body.text !== loser.body.text &&
    textOf(winner) !== textOf(loser) &&
    !dependsOn(winner.owner.node.chart, loser.owner.node.chart.path)
  );
}

function dependsOn(chart: Chart, path: string): boolean {
  return chart.path === path || chart.subcharts.some((subchart) => dependsOn(subchart, path));
}

function describe({ winner, loser, names }: Conflict): Diagnostic {
  const [first, ...others] = [...names].map((name) => `"${toText(name)}"`);
  const more = others.length > MAX_NAMED ? ` and ${others.length - MAX_NAMED} more` : '';
  return {
    code: 'conflicting-define',
    message: `two dependencies define the template ${first} differently; this one is used by both`,
    location: locationOf(winner.body.position),
    trail: [{ relation: 'instead of', location: locationOf(loser.body.position) }],
    notes: others.length > 0 ? [`the same goes for ${others.slice(0, MAX_NAMED).join(', ')}${more}`] : [],
  };
}
