import {
  childPath,
  DiagnosticError,
  diagnosticOf,
  isWithin,
  leadsOutside,
  type Diagnostic,
} from '@nx-manifests/core';
import { planLayers, type LayerPlan } from '@nx-manifests/layers';
import { refuseOutput } from '../discovery/discover';
import type { Project } from '../discovery/project';
import type { Environment } from '../settings/environment-settings';
import type { Inclusions } from '../settings/inclusions';
import type { Workspace } from '../workspace';
import { inputsOf, type PlanInputs } from './inputs';
import { findSecretFiles } from './secret-files';
import { admitApp, sourceDirectories, type Source } from './sources';
import { baseValuesPath, existingFiles, pathsAlong, placesForApp } from './values-files';

/** All that one render of one app for one environment may read. Caching, watching and diffs follow it. */
export interface Plan extends Omit<PlanContents, 'findInputs'> {
  readonly app: Project;
  readonly environment: Environment;
  readonly releaseName: string;
  readonly namespace: string;
  readonly inclusions: Inclusions;
  readonly outputDirectory: string;
  /** Worked out on first use, since a render by itself does not need them. */
  readonly inputs: PlanInputs;
}

interface PlanContents {
  /** Parents before children, the app last. */
  readonly sources: readonly Source[];
  /** What Helm would get through `-f`, lowest first. */
  readonly valuesFiles: readonly string[];
  readonly layers?: LayerPlan;
  readonly secretFiles: readonly string[];
  readonly findInputs: () => PlanInputs;
  /** Why the render will fail. Its inputs then cover all that could mend it. */
  readonly fault?: Diagnostic;
}

export function createPlan(workspace: Workspace, app: Project, environment: Environment): Plan {
  const fill = (text: string): string =>
    text.replaceAll('{app}', app.ownName).replaceAll('{env}', environment.name);
  const { findInputs, ...contents } = planContents(workspace, app, environment);
  let inputs: PlanInputs | undefined;
  return {
    app,
    environment,
    releaseName: fill(app.settings.releaseName ?? '{app}'),
    namespace: fill(app.settings.namespace ?? environment.namespace ?? 'default'),
    inclusions: { ...workspace.settings.inclusions, ...app.settings.inclusions },
    outputDirectory: `${workspace.settings.output}/${environment.name}/${app.name}`,
    ...contents,
    get inputs(): PlanInputs {
      return (inputs ??= findInputs());
    },
  };
}

/** How messages name a plan. */
export function labelOf({ app, environment }: Pick<Plan, 'app' | 'environment'>): string {
  return `${app.directory === '.' ? app.name : app.directory} (${environment.name})`;
}

/** Why a plan's output must not be cached, if it must not. */
export function whyUncached({ fault, secretFiles, inputs }: Plan): string | undefined {
  if (fault) return 'it has an error';
  if (secretFiles.length > 0) return `it reads ${secretFiles[0]}`;
  const [unhashed] = inputs.outside;
  if (unhashed === undefined) return undefined;
  return `it reads ${unhashed}, ${leadsOutside(unhashed) ? 'outside the workspace' : 'which Nx does not hash'}`;
}

function planContents(workspace: Workspace, app: Project, environment: Environment): PlanContents {
  const directories = sourceDirectories(workspace, app);
  const valuesPaths = pathsAlong(
    placesForApp(workspace.settings.values, app.directory, app.name),
    environment.chain,
  );
  try {
    if (app.fault) throw new DiagnosticError(app.fault);
    return readContents(workspace, app, environment, directories, valuesPaths);
  } catch (error) {
    const sources = directories.map((directory) => ({ directory, valuesFiles: [], withheld: [] }));
    const findInputs = (): PlanInputs => inputsOf(workspace, { sources, valuesPaths });
    return { sources, valuesFiles: [], secretFiles: [], findInputs, fault: diagnosticOf(error) };
  }
}

function readContents(
  workspace: Workspace,
  app: Project,
  environment: Environment,
  directories: readonly string[],
  valuesPaths: readonly string[],
): PlanContents {
  const { files, settings } = workspace;
  const overlap = [...directories, ...valuesPaths].find((path) => isWithin(path, settings.output));
  if (overlap) refuseOutput(`the output folder ${settings.output} overlaps the sources in ${overlap}`);

  const own = workspace.source(app.directory, environment);
  const sources = directories.map((directory) => admitApp(workspace.source(directory, environment), own));
  const ownValues = app.sharedChart ? [baseValuesPath(app.directory)] : [];
  const valuesFiles = existingFiles(files, [...ownValues, ...valuesPaths]);
  const layers = planLayers(workspace.layerLoader, {
    roots: directories.map((directory) => ({
      directory: childPath(directory, 'layers'),
      owner: directory === app.directory || directory === app.sharedChart ? 'app' : 'library',
    })),
    environments: [...environment.chain],
  });
  return {
    sources,
    valuesFiles,
    layers,
    secretFiles: findSecretFiles(workspace, { app, sources, valuesFiles, layers }),
    findInputs: () => inputsOf(workspace, { sources, valuesPaths, layers }),
  };
}
