import { ChartLoader } from '@nx-manifests/helm';
import { LayerLoader, type LayerFiles } from '@nx-manifests/layers';
import { posix } from 'node:path';
import type { ChartLinks } from './discovery/chart-links';
import { discover } from './discovery/discover';
import { TOOL_FOLDERS } from './discovery/find-projects';
import type { Project } from './discovery/project';
import { childPath } from './files/paths';
import { layerFilesOf } from './files/read-file';
import { WorkspaceFiles } from './files/workspace-files';
import { remembered } from './memo';
import { environmentsOf } from './plan/environments';
import { createPlan, type Plan } from './plan/plan';
import { sourceAt, type Source } from './plan/sources';
import { surveyFolder, type Survey } from './plan/survey';
import { ValuesReader } from './render/values-reader';
import type { Environment } from './settings/environment-settings';
import { readWorkspaceSettings, type WorkspaceSettings } from './settings/workspace-settings';

export interface WorkspaceOptions {
  /** Folders that may hold projects, for a caller that has already searched. */
  readonly candidates?: readonly string[];
}

/**
 * A workspace as it was on disk when each file was first read. Everything that apps share, from
 * folder listings to compiled templates, is kept here.
 */
export class Workspace {
  readonly files: WorkspaceFiles;
  readonly settings: WorkspaceSettings;
  /** Sorted by folder. */
  readonly projects: readonly Project[];
  readonly apps: readonly Project[];
  readonly chartlessApps: readonly Project[];
  readonly links: ChartLinks;
  readonly charts: ChartLoader;
  readonly values: ValuesReader;
  readonly layerFiles: LayerFiles;
  readonly layerLoader: LayerLoader;

  private readonly byDirectory: ReadonlyMap<string, Project>;
  private readonly surveys = new Map<string, Survey>();
  private readonly sources = new Map<string, Source>();

  /** Throws for faulty workspace settings. A faulty project only carries its `fault`. */
  constructor(root: string, { candidates }: WorkspaceOptions = {}) {
    const files = new WorkspaceFiles(root);
    this.files = files;
    this.settings = readWorkspaceSettings(files);
    ({ projects: this.projects, links: this.links } = discover(files, this.settings, candidates));
    this.apps = this.projects.filter(({ kind }) => kind === 'app');
    this.chartlessApps = this.apps.filter(({ sharedChart }) => sharedChart !== undefined);
    this.byDirectory = new Map(this.projects.map((project) => [project.directory, project]));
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

  projectAt(directory: string): Project | undefined {
    return this.byDirectory.get(directory);
  }

  environmentsOf(app: Project): Environment[] {
    return environmentsOf(this, app);
  }

  plan(app: Project, environment: Environment): Plan {
    return createPlan(this, app, environment);
  }

  plansOf(app: Project): Plan[] {
    return this.environmentsOf(app).map((environment) => this.plan(app, environment));
  }

  survey(directory: string): Survey {
    return remembered(this.surveys, directory, () =>
      surveyFolder(this.files, directory, this.settings.output),
    );
  }

  source(directory: string, environment: Environment): Source {
    const key = `${environment.name}/${directory}`;
    return remembered(this.sources, key, () => sourceAt(this, directory, environment));
  }

  /** Whether a path in a chart's folder is no part of the chart. */
  isHidden(path: string): boolean {
    const name = posix.basename(path);
    if (TOOL_FOLDERS.has(name) || path === this.settings.output) return true;
    if (name !== 'layers' || !this.files.entry(path)?.isDirectory) return false;
    const parent = posix.dirname(path);
    const isVendored = posix.basename(posix.dirname(parent)) === 'charts';
    return (
      this.byDirectory.has(parent) || (!isVendored && this.files.isFile(childPath(parent, 'Chart.yaml')))
    );
  }
}
