import { DiagnosticError, writeAtomically, type Diagnostic } from '@nx-manifests/core';
import { isRemote, type ChartDefinition } from '@nx-manifests/helm';
import { sep } from 'node:path';
import { listSubcharts, readFolderDefinition } from './charts-folder';
import { install, type Changes } from './install';
import { removeLeftovers } from './leftovers';
import {
  findLockFile,
  formatLock,
  isSameLock,
  lockDigest,
  lockFileOf,
  readLock,
  readPreviousLock,
  type Lock,
} from './lock';
import { expandedDependencies, needsOf, type Need } from './needs';
import type { DownloadOptions, DownloadOutcome } from '../options';
import { Remote } from './remote';
import { resolveDownload, resolveInPlace, type Resolution } from './resolve';

const NO_CHANGES: Changes = { written: [], kept: [], removed: [] };

/** Brings each chart's remote dependencies into its `charts/`. One chart's failure does not stop the others. */
export async function downloadDependencies(
  chartDirectories: readonly string[],
  options: DownloadOptions = {},
): Promise<DownloadOutcome[]> {
  const remote = new Remote(options);
  const outcomeOf = (chartDirectory: string): Promise<DownloadOutcome> =>
    syncChart(chartDirectory, remote, options).then(
      (changes) => ({ chartDirectory, ...changes }),
      (error) => ({ chartDirectory, ...NO_CHANGES, error: diagnosticOf(error) }),
    );
  try {
    return await Promise.all(chartDirectories.map(outcomeOf));
  } finally {
    await remote.close();
  }
}

async function syncChart(chartDirectory: string, remote: Remote, options: DownloadOptions): Promise<Changes> {
  const { update = false, isProvided } = options;
  const directory = chartDirectory.replaceAll(sep, '/').replace(/\/$/, '');
  const definition = readFolderDefinition(directory);
  const { metadata } = definition;
  const downloaded = metadata.dependencies.filter(
    (item) => isRemote(item) && !isProvided?.(chartDirectory, item),
  );
  const lockFile = findLockFile(directory, metadata);
  const previous = update && lockFile ? readPreviousLock(lockFile) : undefined;
  const present = listSubcharts(directory);
  const holdings = { present, dependencies: metadata.dependencies, oldPins: previous?.pins ?? [] };
  if (downloaded.length === 0 && !(update && lockFile)) return removeLeftovers(NO_CHANGES, holdings, options);

  const needs = needsOf(metadata, lockFile && !update ? readLock(lockFile) : undefined, remote);
  const parent = { directory, subcharts: present, remote, update };
  const resolutions = await resolveAll(needs, definition, (need) =>
    downloaded.includes(need.dependency) ? resolveDownload(need, parent) : resolveInPlace(need, parent),
  );
  const wanted = resolutions.flatMap(({ subchart }) => subchart ?? []);
  const others = metadata.dependencies.filter((item) => !downloaded.includes(item));
  const changes = removeLeftovers(install(wanted, present, others), holdings, options);
  if (!update) return changes;

  const lock = lockOf(lockFile ?? lockFileOf(directory, metadata), needs, resolutions);
  if (previous && isSameLock(previous, lock)) return changes;
  writeAtomically(lock.file, formatLock(lock));
  return { ...changes, written: [...changes.written, lock.file] };
}

/**
 * Waits for every dependency before it reports a fault. The fault is then that of the first dependency, and
 * not that of the fastest server.
 */
async function resolveAll(
  needs: readonly Need[],
  { locate }: ChartDefinition,
  resolve: (need: Need) => Promise<Resolution>,
): Promise<Resolution[]> {
  const attempts = needs.map((need) =>
    resolve(need).catch((error) => {
      const { code, message, location, notes = [] } = diagnosticOf(error);
      return new DiagnosticError({
        code,
        message: `dependency '${need.dependency.name}': ${message}`,
        location: locate(need.dependency),
        notes: location
          ? [`in ${location.file}${location.line ? `:${location.line}` : ''}`, ...notes]
          : notes,
      });
    }),
  );
  return (await Promise.all(attempts)).map((result) => {
    if (result instanceof DiagnosticError) throw result;
    return result;
  });
}

function lockOf(file: string, needs: readonly Need[], resolutions: readonly Resolution[]): Lock {
  const dependencies = expandedDependencies(needs);
  const pins = dependencies.map(({ name, repository }, index) => ({
    name,
    repository,
    version: resolutions[index]?.version,
  }));
  return { file, pins, digest: lockDigest(dependencies, pins) };
}

/**
 * Leaves out the text of the faulty line, because Helm's settings and a repository's URL can hold a password.
 */
export function diagnosticOf(error: unknown): Diagnostic {
  if (error instanceof DiagnosticError) {
    const { location } = error.diagnostic;
    return { ...error.diagnostic, location: location && { ...location, lineText: undefined } };
  }
  const { syscall, message } = error as NodeJS.ErrnoException;
  if (syscall) return { code: 'file-system', message };
  throw error;
}
