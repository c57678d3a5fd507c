import {
  childPath,
  isWithin,
  joinPath,
  remembered,
  DiagnosticError,
  type Diagnostic,
} from '@nx-manifests/core';
import { isArchiveAddress, isWanted } from '@nx-manifests/downloads';
import { dataFile, listChartFolder, sourceFile, type Chart, type ChartFile } from '@nx-manifests/helm';
import {
  checkRemoteCopy,
  ownFolderOf,
  storedArchiveOf,
  type ChartPlace,
  type Workspace,
} from '@nx-manifests/workspace';
import { withheldWithin } from '../plan/folders';
import { appDefaults, mergeDefaults, ownDefaults } from './defaults';
import type { ChartPart } from './plan-chart';

type OwnFiles = Pick<Chart, 'templates' | 'files' | 'schema'>;

// Keyed by the folder's survey, so that an app's environments share its parsed templates.
const ownFilesCache = new WeakMap<object, OwnFiles>();

/** The app's chart as it is on disk, with a chartless app's own files over it. */
export function loadAppChart(workspace: Workspace, place: ChartPlace): Chart {
  const { chart, overlay } = place;
  checkRemoteCopy(workspace, place);
  if (!overlay) return withAdded(workspace, loadBase(workspace, place), place);
  const { directory, name } = overlay;
  const base = chart ? loadBase(workspace, place) : emptyChart(directory, name);
  const own = remembered(ownFilesCache, workspace.survey(directory), () =>
    readOwnFiles(workspace, directory),
  );
  const whole: Chart = {
    ...base,
    // A generic chart may be typed as a library so that nobody installs it bare.
    metadata: base.metadata.type === 'library' ? { ...base.metadata, type: 'application' } : base.metadata,
    schema: own.schema ?? base.schema,
    templates: overlaid(base.templates, own.templates),
    files: overlaid(base.files, own.files),
  };
  return withAdded(workspace, whole, place);
}

/** Each added chart is a dependency that `<name>.enabled` can switch off. */
function withAdded(workspace: Workspace, parent: Chart, { added = [] }: ChartPlace): Chart {
  return added.reduce((chart, place) => {
    const subchart = loadAppChart(workspace, place);
    const { name, version } = subchart.metadata;
    const { alias } = place;
    const condition = `${alias ?? name}.enabled`;
    const dependency = { name, version, alias, condition, tags: [], enabled: true, importValues: [] };
    return {
      ...chart,
      metadata: { ...chart.metadata, dependencies: [...chart.metadata.dependencies, dependency] },
      subcharts: [...chart.subcharts, { ...subchart, standsInFor: [dependency] }],
    };
  }, parent);
}

/** A mirror's copy may be another version than the one that was asked for. */
function loadBase(workspace: Workspace, { chart, remote }: ChartPlace): Chart {
  const loaded = workspace.charts.load(chart!);
  if (!remote || isArchiveAddress(remote.repository)) return loaded;
  const { name, version } = loaded.metadata;
  const location = { file: workspace.files.isFile(chart!) ? chart! : childPath(chart!, 'Chart.yaml') };
  if (name !== remote.name) {
    const message = `the chart '${remote.name}' is needed, but ${chart} is called '${name}'`;
    throw new DiagnosticError({ code: 'dependency-name', message, location });
  }
  // A digest in the store was checked when it was downloaded.
  const isPinned = remote.version.startsWith('sha256:') && chart === storedArchiveOf(workspace, remote);
  if (isPinned || isWanted(version, remote.version || '*')) return loaded;
  const warning: Diagnostic = {
    code: 'dependency-version',
    message: `version ${remote.version} of the chart '${name}' is needed, but ${chart} is ${version}`,
    location,
    notes: [`add ${name}-<version>/ or ${name}-<version>.tgz to the mirror`],
  };
  return { ...loaded, warnings: [...(loaded.warnings ?? []), warning] };
}

/** The chart as a plan sees it: with its environment's defaults, and no file from outside the plan. */
export function plannedChart(workspace: Workspace, part: ChartPart): Chart {
  const encrypted = part.encryptedFiles;
  function narrow(chart: Chart, isRoot: boolean): Chart {
    // A chart in `charts/` is no source of its own, but what it links to is.
    const folders = (isRoot ? [...new Set([chart.path, ownFolderOf(part.source)])] : [chart.path]).filter(
      (folder) => part.folders.some(({ directory }) => directory === folder),
    );
    const isWithheld = ({ path }: ChartFile): boolean =>
      encrypted.includes(path) || folders.some((folder) => withheldWithin(part.folders, folder, path));
    return {
      ...chart,
      values: mergeDefaults((isRoot ? appDefaults : ownDefaults)(workspace, part, chart), chart),
      files: chart.files.filter((file) => !isWithheld(file)),
      subcharts: chart.subcharts.map((subchart) => narrow(subchart, false)),
      whyWithheld: (name) =>
        folders.some((folder) => encrypted.includes(joinPath(folder, name)))
          ? 'it is encrypted with SOPS, and ciphertext is never rendered; use it as a values file'
          : folders.map((folder) => whyWithheld(workspace, part, folder, name)).find(Boolean),
    };
  }
  return narrow(loadAppChart(workspace, part.source), true);
}

function whyWithheld(
  workspace: Workspace,
  part: ChartPart,
  folder: string,
  name: string,
): string | undefined {
  const path = joinPath(folder, name);
  const owner = withheldWithin(part.folders, folder, path)?.owner;
  if (owner) return `it belongs to ${owner}, so it is not among this render's inputs`;
  if (isWithin(path, childPath(folder, 'layers'))) return 'files in layers/ are not part of the chart';
  const parts = name.split('/');
  const isHidden = parts.some((_, last) =>
    workspace.isHidden(joinPath(folder, parts.slice(0, last + 1).join('/'))),
  );
  return isHidden ? 'it lies in a folder that Nx does not hash' : undefined;
}

function readOwnFiles(workspace: Workspace, directory: string): OwnFiles {
  const entries = listChartFolder(workspace.files, directory, (path) => workspace.isHidden(path));
  const templates = entries.filter(({ name }) => name.startsWith('templates/'));
  const schema = entries.find(({ name }) => name === 'values.schema.json');
  const others = entries.filter(
    (entry) => !templates.includes(entry) && entry !== schema && entry.name !== 'values.yaml',
  );
  return {
    templates: templates.map(sourceFile),
    files: others.map(dataFile),
    schema: schema && sourceFile(schema),
  };
}

function overlaid(lower: readonly ChartFile[], higher: readonly ChartFile[]): ChartFile[] {
  return [...new Map([...lower, ...higher].map((file) => [file.name, file])).values()];
}

/** For an app that has only layers. */
function emptyChart(path: string, name: string): Chart {
  const lists = { keywords: [], sources: [], maintainers: [], dependencies: [] };
  const metadata = { apiVersion: 'v2', name, version: '0.0.0', deprecated: false, ...lists };
  return { path, isLinked: false, metadata, values: new Map(), templates: [], files: [], subcharts: [] };
}
