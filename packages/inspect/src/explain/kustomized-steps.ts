import { fingerprint, unlessFaulty, type FileSystem, type Resource } from '@nx-manifests/core';
import { readManifests, type Plan } from '@nx-manifests/render';
import { dataAt, withIndexes, type Step } from '../compare/field-path';
import type { ExplainedStep } from '../values/value-history';
import { lineOfField } from './line-of-field';

/**
 * For a resource that Kustomize built: the line of its file that has the field, then Kustomize if the result is
 * another. `isFinal` says that no layer has changed the field since, so that the two can be compared.
 */
export function kustomizedSteps(
  files: FileSystem,
  { parts }: Plan,
  resource: Resource,
  path: readonly Step[],
  isFinal: boolean,
): ExplainedStep[] | undefined {
  const { source } = parts.find((part) => part.files?.includes(resource.source)) ?? {};
  if (source?.engine !== 'kustomize') return undefined;
  const alike = (unlessFaulty(() => readManifests(files, resource.source)) ?? []).filter(
    ({ kind }) => kind === resource.kind,
  );
  // A kustomization may add a prefix and a suffix to the name.
  const written =
    alike.find(({ name }) => name === resource.name) ??
    alike.filter(({ name }) => resource.name.includes(name)).sort((a, b) => b.name.length - a.name.length)[0];
  const before = written && dataAt(written.data(), path);
  const byKustomize = { source: source.directory, note: 'Kustomize' };
  if (!written || before === undefined) return [{ action: 'set', ...byKustomize }];
  const line = lineOfField(files, written, withIndexes(written.data(), path));
  const own: ExplainedStep = { action: 'set', source: resource.source, line };
  const after = dataAt(resource.data(), path);
  const isChanged = isFinal && after !== undefined && fingerprint(after) !== fingerprint(before);
  return isChanged ? [own, { action: after instanceof Map ? 'merged' : 'overrode', ...byKustomize }] : [own];
}
