import { childPath, unlessFaulty } from '@nx-manifests/core';
import { isChartPart, loadAppChart, readableFiles, readsInText, type Plan } from '@nx-manifests/render';
import { SETTINGS_FILE, type Workspace } from '@nx-manifests/workspace';

// An app's own files join those of its remote chart, whose templates could read the app's settings as data. A plan
// cannot rule that out, since it must not change with the download. A digest is made after the download, so it can.

/** The settings file of an app with a remote chart, where the digest can stand for it. */
export function overlaySettingsOf({ release, parts, inputs, valuesPaths, layers }: Plan): string[] {
  if (release.directory === undefined || inputs.links.length > 0 || layers?.isEmpty === false) return [];
  const file = childPath(release.directory, SETTINGS_FILE);
  const isRemote = parts.filter(isChartPart).some(({ source }) => source.remote);
  return isRemote && !valuesPaths.includes(file) && !inputs.declaring.includes(file) ? [file] : [];
}

/** That file's text, if a template could read it. */
export function readableSettingsText(workspace: Workspace, plan: Plan): string {
  const [file] = overlaySettingsOf(plan);
  if (file === undefined) return '';
  const textOf = (path: string): string => workspace.files.read(path)?.toString() ?? '';
  const isReadable = plan.parts.filter(isChartPart).some(({ source, steps }) =>
    // A chart that cannot be loaded fails its render.
    unlessFaulty(() => {
      const values = steps.map((step) => (step.kind === 'file' ? textOf(step.path) : step.text));
      return readableFiles(loadAppChart(workspace, source), values.flatMap(readsInText)).has(file);
    }),
  );
  return isReadable ? textOf(file) : '';
}
