import { childPath, diagnosticOf, unlessFaulty, type Diagnostic, type FileSystem } from '@nx-manifests/core';
import {
  isRemote,
  parseValues,
  readChartMetadata,
  satisfies,
  type ChartDependency,
} from '@nx-manifests/helm';
import type { Plan } from '@nx-manifests/render';
import { toDataMap, type Workspace } from '@nx-manifests/workspace';
import { childOf } from '../../compare/field-path';

// Downloaded charts are seldom in git, so the base uses the work tree's downloads. That is correct only while
// both sides ask for the same charts and versions.

/** A remote dependency that a side asks for and does not have. */
export interface UnmetNeed {
  readonly directory: string;
  readonly diagnostic: Diagnostic;
}

interface Need {
  readonly name: string;
  readonly repository: string;
  /** The locked version, else the range. */
  readonly version: string;
}

function dependenciesOf(files: FileSystem, directory: string): readonly ChartDependency[] {
  return unlessFaulty(() => readChartMetadata(files, directory))?.dependencies ?? [];
}

/**
 * Whether a path in `charts/` is a dependency that only the work tree declares. The base must not get it,
 * because Helm also renders subcharts that are not declared.
 */
export function isNewDependency(path: string, base: FileSystem, work: FileSystem): boolean {
  const [, directory = '.', name] =
    /^(?:(.*)\/)?charts\/([^/]+?)(?:-v?\d+\.\d+[^/]*\.tgz)?$/.exec(path) ?? [];
  const declares = (files: FileSystem): boolean =>
    dependenciesOf(files, directory).some((dependency) => dependency.name === name);
  return name !== undefined && declares(work) && !declares(base);
}

/** The dependencies that a plan asks for differently than the other side, and that `charts/` does not meet. */
export function unmetNeeds(workspace: Workspace, plan: Plan, other: Workspace): UnmetNeed[] {
  return plan.folders.flatMap(({ directory }) => {
    const needs = needsOf(workspace, directory);
    const shared = needs.length > 0 ? needsOf(other, directory).map((need) => JSON.stringify(need)) : [];
    return needs
      .filter((need) => !shared.includes(JSON.stringify(need)))
      .flatMap(({ name, version }) => {
        const found = versionsPresent(workspace, directory, name);
        if (!found || found.some((present) => satisfies(present, version))) return [];
        const has = found.length > 0 ? `has ${found.join(' and ')}` : 'lacks it';
        const message = `it needs ${name} ${version}, and ${childPath(directory, 'charts')} ${has}`;
        return [{ directory, diagnostic: { code: 'other-archive', message } }];
      });
  });
}

function needsOf({ files, links }: Workspace, directory: string): Need[] {
  if (!links.hasDownloads(directory)) return [];
  const locked = ['Chart.lock', 'requirements.lock'].flatMap((name) => {
    const file = childPath(directory, name);
    const content = files.read(file);
    const entries = content && unlessFaulty(() => toDataMap(parseValues(content, file)).get('dependencies'));
    return Array.isArray(entries) ? entries : [];
  });
  return dependenciesOf(files, directory).flatMap((dependency) => {
    const { name, repository = '', version: range = '*' } = dependency;
    if (!isRemote(dependency) || links.standInFor(directory, dependency)) return [];
    const pinned = locked
      .filter((entry) => childOf(entry, 'name') === name)
      .map((entry) => String(childOf(entry, 'version')))
      .find((version) => satisfies(version, range));
    return [{ name, repository, version: pinned ?? range }];
  });
}

/** `undefined` where the chart has another fault, which its render will report. */
function versionsPresent(
  { charts, files }: Workspace,
  directory: string,
  name: string,
): string[] | undefined {
  try {
    const { subcharts } = charts.load(directory);
    return subcharts.flatMap(({ metadata }) => (metadata.name === name ? metadata.version : []));
  } catch (error) {
    const entries = files.list(childPath(directory, 'charts')) ?? [];
    const isAbsent = !entries.some((entry) => entry.name === name || entry.name.startsWith(`${name}-`));
    return diagnosticOf(error).code === 'missing-dependency' && isAbsent ? [] : undefined;
  }
}
