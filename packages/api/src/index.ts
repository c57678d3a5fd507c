import { diagnosticOf, formatDiagnostic, toWorkspacePath } from '@nx-manifests/core';
import { toText } from '@nx-manifests/helm';
import { commandWarnings, describeProjects, selectReleases, tidyOutput } from '@nx-manifests/releases';
import { renderJobs, templateChart, type Outcome } from '@nx-manifests/render';
import { Workspace } from '@nx-manifests/workspace';

// The package's public API. Its declarations are published from this file alone, so they name no inner type.

export interface ValueOptions {
  /** Values files over the others, lowest first. */
  readonly values?: readonly string[];
  /** As Helm's `--set`, such as `image.tag=1.4.2`. */
  readonly set?: readonly string[];
  readonly setString?: readonly string[];
}

export interface RenderOptions extends ValueOptions {
  /** Names or folders. Default: all apps. */
  readonly apps?: readonly string[];
  /** Default: all environments. */
  readonly environments?: readonly string[];
  /** `false` gives the files in the results and leaves the disk alone. Default: `true`. */
  readonly write?: boolean;
  /** Makes warnings fail. */
  readonly strict?: boolean;
}

export interface RenderResult {
  readonly app: string;
  readonly environment: string;
  /** Relative to the workspace's root. */
  readonly outputDirectory: string;
  /** With `write: false`, the text of each file by its name. */
  readonly files?: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
  /** Set if this render failed. The others go on. */
  readonly error?: string;
}

export interface ProjectInfo {
  readonly name: string;
  readonly kind: 'app' | 'library';
  /** Its folder. For an app that a deployer's file declares, the folder that it renders, or else that file. */
  readonly path: string;
  readonly dependencies: readonly string[];
  readonly environments: readonly string[];
  /** Set where no setting declares the environments, so that they come from the names of files. */
  readonly environmentsGuessed?: true;
  /** For an app that a deployer's file declares, that file. */
  readonly declaredIn?: string;
  /** The environments in which the app is declared but cannot be rendered, each with the reason. */
  readonly skipped?: readonly { readonly environment: string; readonly reason: string }[];
  /** Set on a chart that `releases` neither deploys nor uses. */
  readonly notDeployed?: true;
  readonly error?: string;
}

export interface TemplateOptions extends ValueOptions {
  /** Default: `release-name`. */
  readonly releaseName?: string;
  /** Default: `default`. */
  readonly namespace?: string;
  readonly kubeVersion?: string;
  readonly apiVersions?: readonly string[];
  readonly includeCrds?: boolean;
}

/** A fault in the user's files or in the request. Its message is what the command would print. */
export class ManifestsError extends Error {
  /** Names the kind of fault, such as `unknown-app`. */
  readonly code: string;

  constructor(message: string, code: string) {
    super(message);
    this.code = code;
  }
}

/** Renders the workspace at `root`, as `nx-manifests render` does. Paths are relative to `root`. */
export async function render(root: string, options: RenderOptions = {}): Promise<RenderResult[]> {
  const { values, set, setString, strict, write = true } = options;
  try {
    const workspace = new Workspace(root);
    const overrides = {
      set,
      setString,
      valuesFiles: values?.map((file) => toWorkspacePath(workspace.root, file)),
    };
    const workspaceWarnings = commandWarnings(workspace, options, overrides);
    const jobOptions = { mode: write ? 'write' : 'return', overrides, strict, workspaceWarnings } as const;
    const jobs = selectReleases(workspace, options).map((release) => ({ release, options: jobOptions }));
    const results: RenderResult[] = [];
    for await (const [, outcome] of renderJobs(workspace, jobs)) results.push(resultOf(outcome));
    if (write) tidyOutput(workspace, options);
    return results;
  } catch (error) {
    throw published(error);
  }
}

/** The projects of the workspace at `root`, as `nx-manifests list --json` prints them. */
export function listProjects(root: string): ProjectInfo[] {
  try {
    return describeProjects(new Workspace(root));
  } catch (error) {
    throw published(error);
  }
}

/** What `helm template` prints for a chart. Paths are relative to the working folder. */
export function template(chart: string, options: TemplateOptions = {}): string {
  const { values, releaseName = 'release-name', namespace = 'default', ...others } = options;
  try {
    return toText(templateChart({ ...others, chart, releaseName, namespace, valuesFiles: values }));
  } catch (error) {
    throw published(error);
  }
}

function resultOf({
  app,
  environment,
  label,
  outputDirectory,
  files,
  warnings,
  error,
}: Outcome): RenderResult {
  return {
    app,
    environment,
    outputDirectory,
    files: files && Object.fromEntries([...files].map(([name, bytes]) => [name, toText(bytes)])),
    warnings: warnings.map((warning) => formatDiagnostic(warning, label)),
    error: error && formatDiagnostic(error, label),
  };
}

function published(error: unknown): ManifestsError {
  const diagnostic = diagnosticOf(error);
  return new ManifestsError(formatDiagnostic(diagnostic), diagnostic.code);
}
