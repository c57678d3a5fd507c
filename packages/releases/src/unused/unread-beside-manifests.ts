import { childPath, isWithin, unlessFaulty } from '@nx-manifests/core';
import { createPlan, isChartPart, type Plan, type WorkspaceWarning } from '@nx-manifests/render';
import {
  baseValuesPath,
  isChartSource,
  pathsOfEntry,
  spellingsOf,
  type Project,
  type Release,
  type Workspace,
} from '@nx-manifests/workspace';
import { catalogOf } from '../catalog';

/** The parts of a chart in an app that has `kustomize` or `directory`, unless that source reads them itself. */
export function unreadBesideManifestsWarnings(workspace: Workspace): WorkspaceWarning[] {
  const apps = workspace.apps.filter(({ settings, fault }) => settings.manifests && !fault);
  return apps.flatMap((app) => {
    const templates = filesBelow(workspace, childPath(app.directory, 'templates'));
    const crds = filesBelow(workspace, childPath(app.directory, 'crds'));
    const values = hasLayers(workspace, app) ? [] : ownValuesFiles(workspace, app);
    if (templates.length + crds.length + values.length === 0) return [];
    const plans = (catalogOf(workspace).byName.get(app.name) ?? []).map((release) =>
      createPlan(workspace, release),
    );
    if (plans.some(({ fault }) => fault)) return [];
    const read = new Set(plans.flatMap(filesOfManifests));
    const { engine } = app.settings.manifests!;
    // Layers can read any file of the app with `file()`, but for those in `templates/`.
    const folders = [templates, hasLayers(workspace, app) ? [] : crds].filter(
      (files) => files.length > 0 && !files.some((file) => read.has(file)),
    );
    return [
      ...folders.map((files): WorkspaceWarning => ({
        code: 'unread-templates',
        message: `no render reads ${files === templates ? 'templates' : 'crds'}/, because the app has '${engine}' and no chart`,
        location: { file: files[0]!, line: 1 },
        notes: [`add the resources to what '${engine}' names, or write them as layers`],
        project: app.directory,
      })),
      ...values
        .filter((file) => !read.has(file))
        .map((file): WorkspaceWarning => ({
          code: 'unread-values',
          message: 'no render reads this values file',
          location: { file, line: 1 },
          notes: [`with '${engine}', only layers read values, and the app has no layers/ folder`],
          project: app.directory,
        })),
    ];
  });
}

/** Over a kustomization or a plain folder, only layers read values. */
export function readsValues(workspace: Workspace, { sources }: Release): boolean {
  const charts = sources.filter(isChartSource);
  return charts.some(
    ({ chart, remote, overlay }) =>
      charts.length === sources.length || chart || remote || (overlay && hasLayers(workspace, overlay)),
  );
}

function hasLayers({ files }: Workspace, { directory }: Pick<Project, 'directory'>): boolean {
  return unlessFaulty(() => files.entry(childPath(directory, 'layers'))) !== undefined;
}

function ownValuesFiles(workspace: Workspace, { name, directory }: Project): string[] {
  const patterned = (catalogOf(workspace).byName.get(name) ?? [])
    .flatMap(({ sources }) => sources.filter(isChartSource))
    .flatMap(({ values }) => values.flatMap(pathsOfEntry));
  return [...new Set([baseValuesPath(directory), ...patterned])]
    .filter((path) => directory !== '.' && isWithin(path, directory))
    .flatMap(spellingsOf)
    .filter((path) => unlessFaulty(() => workspace.files.isFile(path)));
}

function filesOfManifests({ parts }: Plan): readonly string[] {
  return parts.flatMap((part) => (isChartPart(part) ? [] : (part.files ?? [])));
}

function filesBelow(workspace: Workspace, folder: string): string[] {
  return (unlessFaulty(() => workspace.files.list(folder)) ?? []).flatMap(({ name, isDirectory, target }) => {
    const path = childPath(folder, name);
    if (isDirectory) return target === undefined ? filesBelow(workspace, path) : [];
    return /\.ya?ml$/.test(name) ? path : [];
  });
}
