import {
  DiagnosticError,
  unlessFaulty,
  writeAtomically,
  type Data,
  type Diagnostic,
} from '@nx-manifests/core';
import { parseValues, resolveValues } from '@nx-manifests/helm';
import { readsValues } from '@nx-manifests/releases';
import { createPlan, isChartPart, plannedChart, userValues } from '@nx-manifests/render';
import {
  isChartSource,
  labelOf,
  looksEncrypted,
  readFileIfPresent,
  toDataMap,
  withLevels,
  type ChartSource,
  type Release,
  type Workspace,
} from '@nx-manifests/workspace';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { dataAt, formatPath, type Step } from '../compare/field-path';
import type { Scalar } from '../compare/tree';
import { onlyPlan } from '../explain/explain';
import { parseAssignment, typedValue, type Assignment } from './assignment';
import { withValue } from './edit-values';
import { withFileLock } from './file-lock';
import { overriddenWarnings } from './overridden';
import { ownValuesFiles } from './own-files';
import { LIST_OBSTACLE } from './text-edits';

export interface SetRequest {
  readonly app: string;
  /** May be left out for an app that has only one. */
  readonly environment?: string;
  /** Each is `KEY=VALUE`. */
  readonly assignments: readonly string[];
  /** Whether every value is text, whatever it looks like. */
  readonly asText?: boolean;
}

/** It holds no value, since one may be a secret. */
export interface SetResult {
  readonly file: string;
  readonly isChanged: boolean;
  readonly warnings: readonly Diagnostic[];
}

/** Writes values into the file of one app's environment: all of them, or none. */
export async function setValues(workspace: Workspace, request: SetRequest): Promise<SetResult> {
  const assignments = request.assignments.map(parseAssignment);
  const { release } = onlyPlan(workspace, request);
  if (release.fault) throw new DiagnosticError(release.fault);
  const source = chartSourceOf(release);
  refuseUnreadValues(workspace, release);
  const file = chooseFile(workspace, ownValuesFiles(workspace, release, source), assignments);
  const merged = mergedValues(workspace, release);

  // Through a link, its target is written, so that the link stays.
  const path = join(workspace.root, workspace.files.realPath(file));
  const written: [readonly Step[], Scalar][] = [];
  const isChanged = await withFileLock(path, file, () => {
    const before = readFileIfPresent(path, file);
    if (looksEncrypted(before)) refuseEncrypted(file);
    const own = toDataMap(parseValues(before ?? Buffer.alloc(0), file));
    const after = assignments.reduce(
      (content, { path: key, text }) => {
        refuseMissingList(file, key, own, merged);
        const value = request.asText ? text : typedValue(text, dataAt(own, key) ?? dataAt(merged, key));
        refuseOtherShape(file, key, value, own, merged);
        written.push([key, value]);
        return withValue(content, file, key, value);
      },
      before ?? Buffer.alloc(0),
    );
    if (before?.equals(after)) return false;
    writeAtomically(path, after, before && statSync(path).mode & 0o777);
    return true;
  });
  return {
    file,
    isChanged,
    warnings: withLevels(
      workspace,
      overriddenWarnings(workspace, release, file, written),
      release.warningLevels,
    ),
  };
}

function chartSourceOf(release: Release): ChartSource {
  const [source, ...others] = release.sources.filter(isChartSource);
  if (source && others.length === 0) return source;
  const message = `${labelOf(release)} has ${source ? 'several charts, so it is unclear whose values are meant' : 'no chart, so it reads no values'}`;
  throw new DiagnosticError({ code: 'no-own-values', message, location: release.declaredAt });
}

function refuseUnreadValues(workspace: Workspace, release: Release): void {
  if (readsValues(workspace, release)) return;
  const message = `${labelOf(release)} has no chart and no layers, so it reads no values`;
  throw new DiagnosticError({ code: 'no-own-values', message, location: release.declaredAt });
}

/** Of several files, the last that already has one of the keys. */
function chooseFile(
  { files }: Workspace,
  candidates: readonly string[],
  assignments: readonly Assignment[],
): string {
  const hasKey = (file: string): boolean => {
    const values = unlessFaulty(() => toDataMap(parseValues(files.read(file) ?? Buffer.alloc(0), file)));
    return assignments.some(({ path }) => dataAt(values, path) !== undefined);
  };
  return (
    candidates.findLast(hasKey) ??
    candidates.findLast((file) => !looksEncrypted(files.read(file))) ??
    candidates.at(-1)!
  );
}

/** What the templates see now. Nothing where the chart cannot be read yet, as before its download. */
function mergedValues(workspace: Workspace, release: Release): Data | undefined {
  const part = createPlan(workspace, release).parts.find(isChartPart);
  return (
    part &&
    unlessFaulty(() =>
      toDataMap(resolveValues(plannedChart(workspace, part), userValues(workspace, part, {}))),
    )
  );
}

/** `env[HOME].value` names an item of a list. Written as keys, it would put a map in that list's place. */
function refuseMissingList(file: string, path: readonly Step[], own: Data, merged: Data | undefined): void {
  const isMissing = (length: number): boolean =>
    Array.isArray(dataAt(merged, path.slice(0, length))) && dataAt(own, path.slice(0, length)) === undefined;
  const length = path.findIndex((_, index) => isMissing(index));
  if (length < 0) return;
  const message = `cannot set '${formatPath(path)}': '${formatPath(path.slice(0, length))}' ${LIST_OBSTACLE}`;
  throw new DiagnosticError({ code: 'cannot-set', message, location: { file } });
}

/** Helm replaces a value by one of another shape, so the release would lose what an earlier file gives it there. */
function refuseOtherShape(
  file: string,
  path: readonly Step[],
  value: Scalar,
  own: Data,
  merged: Data | undefined,
): void {
  for (let length = 1; length <= path.length; length++) {
    const place = path.slice(0, length);
    const present = dataAt(merged, place);
    // What the file itself holds is judged when it is edited. An empty default is only a placeholder.
    if (dataAt(own, place) !== undefined || isEmpty(present)) continue;
    const isCollection = present instanceof Map || Array.isArray(present);
    if (length < path.length ? isCollection : !isCollection || value === null) continue;
    const shape = present instanceof Map ? 'a map' : isCollection ? 'a list' : 'a single value';
    throw new DiagnosticError({
      code: 'cannot-set',
      message: `cannot set '${formatPath(path)}': '${formatPath(place)}' holds ${shape} from another file, which would be lost`,
      location: { file },
      notes: ['to replace it, edit the file by hand'],
    });
  }
}

function isEmpty(data: Data | undefined): boolean {
  return data instanceof Map ? data.size === 0 : Array.isArray(data) ? data.length === 0 : !data;
}

function refuseEncrypted(file: string): never {
  const message = 'the file is encrypted with SOPS, and a plain value would break it';
  throw new DiagnosticError({
    code: 'cannot-set',
    message,
    location: { file },
    notes: ['change it with `sops set`'],
  });
}
