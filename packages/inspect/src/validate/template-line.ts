// A render does not record which line of a template wrote a field, so the line is searched for by the field's keys.
import {
  remembered,
  unlessFaulty,
  type FieldPath,
  type Resource,
  type SourceLocation,
} from '@nx-manifests/core';
import { locateKey, toBytes, type ByteString, type Chart, type ChartFile } from '@nx-manifests/helm';
import { isChartPart, loadAppChart, type Plan } from '@nx-manifests/render';
import type { Workspace } from '@nx-manifests/workspace';

/** A line that writes a key, with the keys that it stands under. */
interface KeyLine {
  readonly location: SourceLocation;
  readonly text: string;
  readonly keys: readonly string[];
  /** The `define` that holds it. */
  readonly define?: string;
  /** The last `kind` that was written above it. */
  readonly kind?: string;
}

interface Outline {
  readonly lines: readonly KeyLine[];
  /** The quoted texts in each `define`, and under the empty name those outside any. Some name other templates. */
  readonly mentions: ReadonlyMap<string, readonly string[]>;
}

/** The line that most likely wrote a field or its nearest parent: in the resource's template, or in a helper of it. */
export function templateLine(
  workspace: Workspace,
  plan: Plan,
  resource: Resource,
  path: FieldPath,
): SourceLocation {
  const templatesOf = (chart: Chart): ChartFile[] => [
    ...chart.templates,
    ...chart.subcharts.flatMap(templatesOf),
  ];
  const templates = plan.parts
    .filter(isChartPart)
    .flatMap(({ source }) => templatesOf(loadAppChart(workspace, source)));
  const content = (): ByteString | undefined =>
    unlessFaulty(() => workspace.files.read(resource.source))?.toString('latin1');
  const file = templates.find((each) => each.path === resource.source);
  const own = file ? outlineOf(file) : readOutline(resource.source, content() ?? '');
  const lines = reachableLines(own, templates.map(outlineOf));
  for (let length = path.length; length > 0; length--) {
    const best = bestLine(lines, resource, path.slice(0, length));
    if (best) return best.location;
  }
  return { file: resource.source, line: resource.line ?? 1 };
}

function bestLine(lines: readonly KeyLine[], resource: Resource, path: FieldPath): KeyLine | undefined {
  const steps = path.map((step) => (typeof step === 'string' ? toBytes(step) : step));
  const keys = steps.filter((step) => typeof step === 'string');
  const rendered = resource.text.split('\n')[(locateKey(resource.text, steps)?.line ?? 0) - 1]?.trim();
  // A helper writes only the inner keys, so a line fits if its keys are the last ones of the field.
  const fitting = lines.filter((line) =>
    line.keys.every((key, index) => key === keys[keys.length - line.keys.length + index]),
  );
  const rank = (line: KeyLine): number =>
    line.keys.length +
    (line.text === rendered ? 100 : line.text.includes('{{') ? 50 : 0) +
    (line.kind === undefined || line.kind === resource.kind ? 200 : 0);
  return fitting.reduce<KeyLine | undefined>(
    (best, line) => (best && rank(best) >= rank(line) ? best : line),
    undefined,
  );
}

function reachableLines(own: Outline, all: readonly Outline[]): KeyLine[] {
  const names = new Set(own.mentions.get(''));
  for (const name of names)
    for (const { mentions } of all) mentions.get(name)?.forEach((other) => names.add(other));
  const helpers = all.flatMap(({ lines }) => lines.filter(({ define }) => define && names.has(define)));
  return [...own.lines.filter(({ define }) => !define), ...helpers];
}

const outlines = new WeakMap<ChartFile, Outline>();

function outlineOf(file: ChartFile): Outline {
  return remembered(outlines, file, () => readOutline(file.path, file.bytes()));
}

function readOutline(file: string, source: ByteString): Outline {
  const [lines, mentions] = [[] as KeyLine[], new Map<string, string[]>()];
  let parents: { indent: number; key: string }[] = [];
  let define: { name: string; depth: number } | undefined;
  let kind: string | undefined;
  let depth = 0;
  source.split('\n').forEach((text, index) => {
    const name = /\{\{-?\s*define\s+"([^"]+)"/.exec(text)?.[1];
    if (name) [define, parents, kind] = [{ name, depth }, [], undefined];
    remembered(mentions, define?.name ?? '', () => []).push(
      ...[...text.matchAll(/"([^"]+)"/g)].map(([, quoted]) => quoted!),
    );
    const [, indent, key] = /^(\s*(?:- +)?)["']?([\w./-]+)["']?:(?:\s|\{\{|$)/.exec(text) ?? [];
    if (text.startsWith('---')) kind = undefined;
    if (indent !== undefined && key !== undefined) {
      parents = [
        ...parents.filter((parent) => parent.indent < indent.length),
        { indent: indent.length, key },
      ];
      if (indent === '' && key === 'kind') kind = /^kind: *(\w+)/.exec(text)?.[1];
      const keys = parents.map((parent) => parent.key);
      lines.push({
        location: { file, line: index + 1 },
        text: text.trim(),
        keys,
        define: define?.name,
        kind,
      });
    }
    for (const [, word] of text.matchAll(/\{\{-?\s*(if|with|range|define|block|end)\b/g))
      depth += word === 'end' ? -1 : 1;
    if (define && depth <= define.depth) [define, parents, kind] = [undefined, [], undefined];
  });
  return { lines, mentions };
}
