import { childPath, remembered, unlessFaulty } from '@nx-manifests/core';
import { unpackArchive } from '@nx-manifests/helm';
import {
  chartFilesOf,
  isChartSource,
  looksEncrypted,
  pathsOfEntry,
  sourceDirectories,
  TOOL_FOLDERS,
  type ChartSource,
  type Release,
  type Workspace,
} from '@nx-manifests/workspace';
import type { Declared } from '../declared/draft';
import type { Root } from '../declared/root';

// An Application needs its API group and its kind. Each may come from another file, so each is a bit.
const GROUP = 1;
const KIND = 2;
const BOTH = GROUP | KIND;

const marksByPath = (): Map<string, number> => new Map();

/** False only if nothing that the release reads spells out an Application. That spares rendering it. */
export function mayDeclare(root: Root, declared: Declared): boolean {
  const { workspace } = root;
  const { sources } = declared.release;
  if (sources.every(isChartSource)) return sources.some((source) => marksOfChart(workspace, source) === BOTH);
  const { folders, valuesPaths, files = [] } = root.planOf(declared);
  return (
    union([
      marksOfText(JSON.stringify(sources)),
      ...sources.map((source) => (isChartSource(source) ? marksOfChart(workspace, source) : 0)),
      ...[...folders.map(({ directory }) => directory), ...valuesPaths, ...files].map((path) =>
        marksAt(workspace, path),
      ),
    ]) === BOTH
  );
}

/** A dependency that is not downloaded may hold Applications that nobody can see yet. */
export function lacksDownloads({ files, links }: Workspace, { sources }: Release): boolean {
  const lacks = (chart: string): boolean =>
    links.hasDownloads(chart) &&
    !files
      .list(childPath(chart, 'charts'))
      ?.some(({ name }) =>
        links.remoteDependenciesOf(chart).some((dependency) => name.startsWith(dependency.name)),
      );
  return sources.some(
    (source) =>
      isChartSource(source) && !!source.chart && !source.remote && unlessFaulty(() => lacks(source.chart!)),
  );
}

export function spellsApplication(content: Buffer): boolean {
  return marksOfContent(content) === BOTH;
}

function marksOfChart(workspace: Workspace, source: ChartSource): number {
  // A chart that is not downloaded may hold anything.
  if (!source.chart) return BOTH;
  const valuesFiles = source.values.flatMap(pathsOfEntry);
  if (valuesFiles.some((file) => looksEncrypted(unlessFaulty(() => workspace.files.read(file))))) return BOTH;
  return union([
    ...[...sourceDirectories(workspace, source), ...chartFilesOf(workspace, source), ...valuesFiles].map(
      (path) => marksAt(workspace, path),
    ),
    ...source.values.map((entry) => ('text' in entry ? marksOfText(entry.text) : 0)),
  ]);
}

/** For a file, or all that a folder holds. What cannot be read may hold anything. */
function marksAt(workspace: Workspace, path: string): number {
  const { files, settings } = workspace;
  const read = (): number => {
    const entries = files.list(path);
    if (!entries) return marksOfFile(path, files.read(path));
    const below = entries
      .filter(({ name }) => !TOOL_FOLDERS.has(name))
      .map(({ name }) => childPath(path, name));
    return union(below.map((each) => (each === settings.output ? 0 : marksAt(workspace, each))));
  };
  return remembered(workspace.derived(marksByPath), path, () => unlessFaulty(read) ?? BOTH);
}

function marksOfFile(path: string, content: Buffer | undefined): number {
  if (!content) return 0;
  if (path.endsWith('.tgz'))
    return union(unpackArchive(content, path).map((entry) => marksOfFile(entry.path, entry.read())));
  return marksOfContent(content);
}

function marksOfContent(content: Buffer): number {
  // In UTF-16, each letter of ASCII comes with a zero byte.
  if (content[0] === 0xff || content[0] === 0xfe)
    return marksOfText(content.toString('latin1').replaceAll('\0', ''));
  const isWorthDecoding = content.includes('argoproj.io') || content.includes('Application');
  return isWorthDecoding ? marksOfText(content.toString('latin1')) : 0;
}

/** Annotations such as `argocd.argoproj.io/sync-wave` do not count. */
function marksOfText(text: string): number {
  return (/(?<!\.)argoproj\.io/.test(text) ? GROUP : 0) | (/Application(Set)?\b/.test(text) ? KIND : 0);
}

function union(marks: readonly number[]): number {
  return marks.reduce((all, each) => all | each, 0);
}
