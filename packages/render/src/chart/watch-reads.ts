import { baseName, childPath, DiagnosticError, isWithin } from '@nx-manifests/core';
import type { Chart, ChartFile } from '@nx-manifests/helm';
import { globMatcher, SETTINGS_FILE, type Workspace } from '@nx-manifests/workspace';
import type { Plan } from '../plan/plan';
import { archivesReadFiles, liesInArchive } from './archive-reads';

/** The chart, changed to add to `touched` each path whose content or absence a template or a layer looks at. */
export function watchingReads(chart: Chart, touched: Set<string>, overlay?: string): Chart {
  const watched = (file: ChartFile): ChartFile => ({
    ...file,
    bytes() {
      touched.add(file.path);
      return file.bytes();
    },
  });
  return {
    ...chart,
    files: chart.files.map(watched),
    subcharts: chart.subcharts.map((subchart) => watchingReads(subchart, touched)),
    // This is asked for each name that the chart lacks.
    whyWithheld(name) {
      // Helm looks names up as they are, so `./a` and `../a` can never be found.
      if (!/(^|\/)\.{0,2}(\/|$)/.test(name))
        for (const folder of [chart.path, overlay ?? chart.path]) touched.add(childPath(folder, name));
      return chart.whyWithheld?.(name);
    },
  };
}

/** Refuses a render that touched a file which the scan of its templates had ruled out. */
export function refuseUnplannedReads(workspace: Workspace, plan: Plan, touched: ReadonlySet<string>): void {
  const secret = plan.unreadSecretFiles?.find((path) => touched.has(path));
  if (secret !== undefined) {
    const message = `Nx would cache this render, but the values that it is given make it read ${secret}`;
    throw new DiagnosticError({ code: 'unsound-cache', message, notes: ['run it with --skipNxCache'] });
  }
  const inFolders = [...touched].filter(
    (path) =>
      plan.folders.some(({ directory }) => isWithin(path, directory)) &&
      // What lies in an archive is hashed with it.
      !liesInArchive(workspace, path),
  );
  if (inFolders.length === 0) return;
  const { inputs } = plan;
  const isInput = globMatcher(inputs.include);
  const isDeclaring = (path: string): boolean =>
    baseName(path) === SETTINGS_FILE && inputs.declaring.includes(path);
  const isRuledOut = (path: string): boolean =>
    inputs.readOnlyByArchives.includes(path) && !archivesReadFiles(workspace, plan);
  const file = inFolders.find((path) => !isInput(path) || isDeclaring(path) || isRuledOut(path));
  if (file === undefined) return;
  throw new DiagnosticError({
    code: 'unsound-cache',
    message: `Nx would cache this render, but it reads ${file}, which is not among its inputs`,
    notes: [
      'no template names that file; a template may print its whole context',
      "to make all of the chart's files inputs, add {{/* .Files */}} to one of its templates",
    ],
  });
}
