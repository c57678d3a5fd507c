import { describeType, fieldAt, scalarText, suggest, type Data, type DataMap } from '@nx-manifests/core';
import { CLUSTER_KINDS } from '@nx-manifests/kubernetes';
import { mergeData } from '../merge/merge';
import type { Scope } from '../model/expression';
import { childNode } from '../model/node';
import { errorAt, type Position } from '../model/position';
import type { Layer } from '../plan/parents';
import { evaluateIn } from './stack';

const FIELDS = new Map([
  ['kind', ['kind']],
  ['name', ['metadata', 'name']],
  ['namespace', ['metadata', 'namespace']],
  ['apiVersion', ['apiVersion']],
  ['labels', ['metadata', 'labels']],
]);

/** One thing that `$patch` asks of a resource. */
export interface Requirement {
  /** A field of `$patch`, or `label tier`. */
  readonly subject: string;
  readonly texts: readonly string[];
  isMetBy(data: DataMap): boolean;
}

type Fail = (message: string, notes?: string[]) => Error;

export function readSelector(layers: readonly Layer[], scope: Scope, at: Position): Requirement[] {
  const fail: Fail = (message, notes) => errorAt(at, 'invalid-patch', message, notes);
  let merged: Data | undefined;
  for (const layer of layers) {
    const value = layer.document.selector && evaluateIn(layer, layer.document.selector, scope);
    if (value !== undefined) merged = mergeData(merged, value);
  }
  if (!(merged instanceof Map)) throw fail('$patch must be a map, such as {kind: Deployment, name: web}');
  const requirements = [...merged].flatMap(([field, value]) =>
    field === 'labels' ? labelRequirements(value, fail) : fieldRequirement(field, value, scope, fail),
  );
  // Ignoring a field that evaluates to absent or null would apply the patch to unintended resources.
  const lost = layers.flatMap(writtenPaths).find((path) => fieldAt(merged, ...path) === undefined);
  if (lost) throw fail(`$patch's ${lost.join('.')} has no value`);
  if (!merged.has('kind')) throw fail('$patch needs a kind');
  return requirements;
}

function writtenPaths({ document: { selector } }: Layer): string[][] {
  const labels = childNode(selector, 'labels');
  const names = labels?.kind === 'map' ? labels.entries.map(({ key }) => key) : [];
  return [
    ...[...FIELDS.keys()].filter((field) => childNode(selector, field)).map((field) => [field]),
    ...names.filter((name) => typeof name === 'string').map((name) => ['labels', name]),
  ];
}

function fieldRequirement(field: string, value: Data, scope: Scope, fail: Fail): Requirement {
  if (!FIELDS.has(field)) {
    const message = `$patch has no field '${field}'; it takes kind, name, namespace, apiVersion and labels`;
    throw fail(message, suggest(field, FIELDS.keys()));
  }
  const texts = (Array.isArray(value) ? value : [value]).map((text) => {
    if (typeof text === 'string') return text;
    throw fail(`$patch's ${field} must be text, but it is ${describeType(text)}`);
  });
  const globs = field === 'kind' || field === 'name' ? texts.filter((text) => /[*?[{]/.test(text)) : [];
  const matchers = globs.map(globMatcher);
  const isOwnNamespace =
    field === 'namespace' &&
    texts.some((text) => text === fieldAt(scope.variable('release')?.value(), field));
  const isMetBy = (data: DataMap): boolean => {
    const found = fieldOf(data, field);
    if (texts.includes(found) || matchers.some((matches) => matches(found))) return true;
    return isOwnNamespace && found === '' && !CLUSTER_KINDS.has(fieldOf(data, 'kind'));
  };
  return { subject: field, texts, isMetBy };
}

function globMatcher(glob: string): (text: string) => boolean {
  if (glob === '*') return () => true;
  return (require('picomatch') as typeof import('picomatch'))(glob, { dot: true });
}

function labelRequirements(labels: Data, fail: Fail): Requirement[] {
  if (!(labels instanceof Map)) throw fail("$patch's labels must be a map, such as {tier: front}");
  if (labels.size === 0) throw fail("$patch's labels has no value");
  return [...labels].map(([name, value]) => {
    const texts = (Array.isArray(value) ? value : [value]).map((item) => {
      const text = scalarText(item);
      if (text !== undefined) return text;
      throw fail(`$patch's label ${name} must be text, but it is ${describeType(item)}`);
    });
    const isMetBy = (data: DataMap): boolean =>
      texts.some((text) => text === scalarText(fieldAt(data, 'metadata', 'labels', name)));
    return { subject: `label ${name}`, texts, isMetBy };
  });
}

export function fieldOf(data: DataMap, field: string): string {
  const value = fieldAt(data, ...(FIELDS.get(field) ?? []));
  return typeof value === 'string' ? value : '';
}

/** Such as `Deployment/web`. */
export function titleOf(data: DataMap): string {
  return `${fieldOf(data, 'kind')}/${fieldOf(data, 'name')}`;
}
