import type { Data } from '@nx-manifests/core';
import { isChartPart, secretFilesOf, type Plan } from '@nx-manifests/render';
import {
  lineOf,
  linesOf,
  MASK,
  maskWithin,
  MIN_SECRET_LENGTH,
  secretsInFiles,
  type Overrides,
  type Workspace,
} from '@nx-manifests/workspace';
import { dataAt, formatPath, parsePath, type Step } from '../compare/field-path';
import { yamlLines } from '../compare/tree';
import type { ExplainedStep, Explanation } from './explanation';
import { historyOf, type ValueEvent } from './history';
import { resolvePath } from './resolve-path';
import { ValueSources } from './value-sources';

/** A value as the app's templates see it, and the sources that set it. An empty path means all values. */
export function explainValue(
  workspace: Workspace,
  plan: Plan,
  typed: string,
  overrides: Overrides,
): Explanation {
  const sources = new ValueSources(workspace, plan.parts.findLast(isChartPart)!, overrides);
  const secretFiles = secretFilesOf(workspace, plan, overrides);
  const maskText = maskWithin(linesOf(secretsInFiles(workspace, secretFiles)), MIN_SECRET_LENGTH);
  const at = (path: readonly Step[]): Data | undefined => dataAt(sources.merged, path);
  const history = (path: readonly Step[]): ValueEvent[] => historyOf(sources.placesOf(path), at(path));

  /** A value is masked if a secrets file sets exactly that value at that path. */
  function shown(data: Data, path: readonly Step[]): Data {
    if (data instanceof Map) {
      return new Map([...data.keys()].sort().map((key) => [key, shown(data.get(key)!, [...path, key])]));
    }
    if (Array.isArray(data)) return data.map((item, index) => shown(item, [...path, index]));
    if (data === null || secretFiles.length === 0) return data;
    const isSecret = sources
      .placesOf(path)
      .some(
        (place) =>
          secretFiles.includes(place.source.name) && dataAt(place.source.values, place.path) === data,
      );
    if (isSecret) return MASK;
    return maskText(String(data)) === String(data) ? data : maskText(String(data));
  }

  function describe({ action, place, written, value }: ValueEvent, path: readonly Step[]): ExplainedStep {
    const { name, flag } = place.source;
    const key = formatPath(written);
    const isAbove = written.length < place.path.length;
    const note = isAbove ? `by writing ${key}` : place.via && `${place.via}: ${key}`;
    const line = flag ? undefined : lineOf(workspace.files, name, written);
    if (value === undefined || value instanceof Map) return { action, source: name, line, note };
    const isSecret = secretFiles.includes(name) && value !== null;
    return { action, source: name, line, note, value: yamlLines(isSecret ? MASK : shown(value, path)) };
  }

  const exists = (path: readonly Step[]): boolean => at(path) !== undefined || history(path).length > 0;
  const path = resolvePath(parsePath(typed.replace(/^\.Values\./, '')), { exists, at }, 'value');
  const value = at(path);
  return {
    path: formatPath(path),
    value: value === undefined ? undefined : yamlLines(shown(value, path)),
    steps: path.length > 0 ? history(path).map((event) => describe(event, path)) : [],
  };
}
