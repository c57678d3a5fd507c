import { unlessFaulty } from '@nx-manifests/core';
import { catalogOf } from '@nx-manifests/releases';
import { isChartPart, loadAppChart, readableFiles, readsInText, type Plan } from '@nx-manifests/render';
import { baseValuesPath, isChartSource, pathsOfEntry, type Workspace } from '@nx-manifests/workspace';

/**
 * The files in a declared release's charts that are meant for other releases, such as `values-dev.yaml` for one in
 * prod. A deployer hands Helm the whole folder, so a file counts only if no template could read it through `.Files`.
 * `givenTexts`: further values, which `tpl` may render.
 */
export function foreignFiles(workspace: Workspace, plan: Plan, givenTexts: readonly string[] = []): string[] {
  const { release, parts, folders, valuesPaths, files = [], inputs } = plan;
  if (!release.lineage || inputs.links.length > 0 || !parts.every(isChartPart)) return [];
  const roots = unlessFaulty(() => parts.map(({ source }) => loadAppChart(workspace, source))) ?? [];
  const charts = [...roots];
  for (const chart of charts) charts.push(...chart.subcharts);

  const isForSomeRelease = workspace.derived(releaseFileMatcher);
  const candidates = charts
    .flatMap((chart) => chart.files)
    .filter(({ name, path }) => !name.startsWith('crds/') && isForSomeRelease(name, path))
    .map(({ path }) => path)
    .filter((path) => !valuesPaths.includes(path) && !files.includes(path))
    .filter((path) => unlessFaulty(() => workspace.files.isFile(path)));
  if (candidates.length === 0) return [];

  const texts = [
    ...[...folders.map(({ directory }) => baseValuesPath(directory)), ...valuesPaths].map(
      (file) => unlessFaulty(() => workspace.files.read(file))?.toString() ?? '',
    ),
    ...parts.flatMap(({ source }) => source.values.flatMap((entry) => ('text' in entry ? entry.text : []))),
    ...givenTexts,
  ];
  const outer = texts.flatMap(readsInText);
  const readable = roots.map((root) => readableFiles(root, outer));
  return [...new Set(candidates)].filter((path) => !readable.some((paths) => paths.has(path)));
}

/** Whether a release lists a chart's file among its values, or the file's name ends in an environment's. */
function releaseFileMatcher(workspace: Workspace): (name: string, path: string) => boolean {
  const { releases } = catalogOf(workspace);
  const listed = new Set(
    releases.flatMap(({ sources }) =>
      sources.filter(isChartSource).flatMap(({ values }) => values.flatMap(pathsOfEntry)),
    ),
  );
  const endings = [...new Set(releases.map(({ environment }) => `-${environment}.yaml`))];
  return (name, path) =>
    !/^(values|requirements|Chart)\.(yaml|lock|schema\.json)$|^\.helmignore$/.test(name) &&
    (listed.has(path) || endings.some((ending) => name.endsWith(ending)));
}
