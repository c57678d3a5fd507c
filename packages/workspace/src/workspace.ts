import { childPath, isWithin, remembered } from '@nx-manifests/core';
import { STORE_FOLDER } from '@nx-manifests/downloads';
import { ChartLoader } from '@nx-manifests/helm';
import { LayerLoader, type LayerFiles } from '@nx-manifests/layers';
import { posix } from 'node:path';
import { layerFilesOf } from './files/read-file';
import { WorkspaceFiles } from './files/workspace-files';
import type { ChartLinks } from './projects/chart-links';
import { discover, type Discovery, type ProjectSearch } from './projects/discover';
import { TOOL_FOLDERS } from './projects/find-projects';
import type { Project } from './projects/project';
import { surveyFolder, type Survey } from './projects/survey';
import { SecretNames, type Owner } from './secrets/names';
import { readWorkspaceSettings, type WorkspaceSettings } from './settings/workspace-settings';
import { looksEncrypted } from './values/sops';
import { ValuesReader } from './values/values-reader';

export interface WorkspaceOptions extends ProjectSearch {
  /** What has been read of the same root already. */
  readonly files?: WorkspaceFiles;
}

/** The settings and the projects. */
interface Layout extends Discovery {
  readonly settings: WorkspaceSettings;
  readonly secretNames: SecretNames;
  readonly apps: readonly Project[];
  readonly byDirectory: ReadonlyMap<string, Project>;
}

/**
 * A workspace as it was on disk when each file was first read. Everything that apps share, from
 * folder listings to compiled templates, is kept here.
 */
export class Workspace {
  readonly files: WorkspaceFiles;
  readonly charts: ChartLoader;
  readonly values: ValuesReader;
  readonly layerFiles: LayerFiles;
  readonly layerLoader: LayerLoader;

  private layout: Layout;
  private readonly leftOut: ProjectSearch['leftOut'];
  private readonly surveys = new Map<string, Survey>();
  private readonly derivations = new Map<unknown, unknown>();

  /** Throws for faulty workspace settings. A faulty project only carries its `fault`. */
  constructor(root: string, { files = new WorkspaceFiles(root), ...search }: WorkspaceOptions = {}) {
    this.files = files;
    this.leftOut = search.leftOut;
    this.layout = readLayout(files, search);
    this.charts = new ChartLoader(files, {
      locateDependency: (directory, dependency) => this.links.standInFor(directory, dependency),
      isHidden: (path) => this.isHidden(path),
    });
    this.values = new ValuesReader(files);
    this.layerFiles = layerFilesOf(files);
    this.layerLoader = new LayerLoader(this.layerFiles);
  }

  get root(): string {
    return this.files.root;
  }

  get settings(): WorkspaceSettings {
    return this.layout.settings;
  }

  /** Sorted by folder. */
  get projects(): readonly Project[] {
    return this.layout.projects;
  }

  get apps(): readonly Project[] {
    return this.layout.apps;
  }

  get secretNames(): SecretNames {
    return this.layout.secretNames;
  }

  get links(): ChartLinks {
    return this.layout.links;
  }

  projectAt(directory: string): Project | undefined {
    return this.layout.byDirectory.get(directory);
  }

  /** Drops what was worked out from a path that `files` has since found changed. */
  forget(path: string): void {
    this.charts.forget(path);
    // Any change in a mirror may make another copy the one that stands in.
    const isInMirror = this.settings.mirrors.some(
      ({ isFolder, target }) => isFolder && (isWithin(path, target) || isWithin(target, path)),
    );
    if (isInMirror) this.charts.forget('.');
    this.layerLoader.forget(path);
    for (const directory of this.surveys.keys()) {
      if (isWithin(path, directory) || isWithin(directory, path)) this.surveys.delete(directory);
    }
    this.derivations.clear();
  }

  /**
   * Frees what was parsed from an app's folder, which would otherwise make memory grow with the number of apps.
   * The files' bytes stay, so a later use gives the same result.
   */
  unload(directory: string): void {
    this.charts.unload(directory);
    this.layerLoader.unload(childPath(directory, 'layers'));
    for (const file of this.surveys.get(directory)?.dataFiles ?? []) this.values.unload(file);
    this.surveys.delete(directory);
  }

  /** Reads the settings and finds the projects again. */
  rediscover(): void {
    const before = this.settings;
    this.layout = readLayout(this.files, { leftOut: this.leftOut });
    this.derivations.clear();
    // With linked charts, any project may stand in for any chart's dependency.
    const linksCharts = before.linkWorkspaceCharts || this.settings.linkWorkspaceCharts;
    if (JSON.stringify(before.mirrors) !== JSON.stringify(this.settings.mirrors)) this.charts.forget('.');
    const surveyed = ({ output, secrets }: WorkspaceSettings): string => JSON.stringify([output, secrets]);
    if (linksCharts || surveyed(before) !== surveyed(this.settings))
      [...this.surveys.keys()].forEach((path) => this.forget(path));
  }

  /** Keeps what other packages work out from this workspace, until one of its files changes. */
  derived<T>(compute: (workspace: Workspace) => T): T {
    return remembered(this.derivations, compute, () => compute(this)) as T;
  }

  survey(directory: string): Survey {
    return remembered(this.surveys, directory, () =>
      surveyFolder(this.files, directory, this.settings.output, this.secretNames),
    );
  }

  /** Whether the values in a file are secret, by its name or because it is encrypted. */
  holdsSecrets(file: string, owners?: readonly Owner[]): boolean {
    const paths = [file, this.files.realPath(file)];
    return paths.some((path) => this.secretNames.has(path, owners)) || looksEncrypted(this.files.read(file));
  }

  /** Whether a path in a chart's folder is no part of the chart. */
  isHidden(path: string): boolean {
    const name = posix.basename(path);
    if (TOOL_FOLDERS.has(name) || path === this.settings.output || path === STORE_FOLDER) return true;
    if (name !== 'layers' || !this.files.entry(path)?.isDirectory) return false;
    const parent = posix.dirname(path);
    const isVendored = posix.basename(posix.dirname(parent)) === 'charts';
    return (
      this.layout.byDirectory.has(parent) ||
      (!isVendored && this.files.isFile(childPath(parent, 'Chart.yaml')))
    );
  }
}

function readLayout(files: WorkspaceFiles, search: ProjectSearch): Layout {
  const settings = readWorkspaceSettings(files);
  const { projects, links } = discover(files, settings, search);
  const apps = projects.filter(({ kind }) => kind === 'app');
  const byDirectory = new Map(projects.map((project) => [project.directory, project]));
  return { settings, secretNames: new SecretNames(settings.secrets), projects, links, apps, byDirectory };
}
