import { diagnosticOf, formatDiagnostic } from '@nx-manifests/core';
import { MemoryFileSystem } from '@nx-manifests/helm';
import { readProjectSettings, SETTINGS_FILE } from '@nx-manifests/workspace';
import type { Files, NewProject } from '../shared/new-project';
import { nameSetting, scalar, schemaComment } from '../shared/yaml-text';

export interface RemoteOptions {
  readonly chart?: string;
  readonly repository?: string;
  /** Not `version`, which Nx takes for itself. */
  readonly chartVersion?: string;
}

export function isRemoteChart({ chart, repository }: RemoteOptions): boolean {
  return repository !== undefined || /^[a-z]+:\/\//i.test(chart ?? '');
}

export function remoteChartFiles(app: NewProject, options: RemoteOptions): Files {
  const settings = `${schemaComment(app.directory, 'nx-manifests')}${nameSetting(app)}# Download it with \`npx --no -- nx-manifests deps\`.
chart:${chartSetting(app, options)}
`;
  checkSettings(settings);
  return {
    [SETTINGS_FILE]: settings,
    'values.yaml': "# These override the chart's defaults. They are not nested under its name.\n",
  };
}

function chartSetting(
  app: NewProject,
  { chart = app.name, repository, chartVersion }: RemoteOptions,
): string {
  if (repository === undefined) {
    if (chartVersion !== undefined)
      throw new Error('an address in --chart holds its own version, so it takes no --chartVersion');
    return ` ${scalar(chart)}`;
  }
  if (chartVersion === undefined)
    throw new Error('--repository needs --chartVersion, such as 1.2.3 or ^1.2.0');
  return `
  repository: ${scalar(repository)}
  name: ${scalar(chart)}
  version: ${scalar(chartVersion)}`;
}

/** Refuses now what the first render would. */
function checkSettings(text: string): void {
  let version: string | undefined;
  try {
    version = readProjectSettings(new MemoryFileSystem({ [SETTINGS_FILE]: text }), '.').chart?.remote
      ?.version;
  } catch (error) {
    throw new Error(formatDiagnostic({ ...diagnosticOf(error), location: undefined }), { cause: error });
  }
  if (version === undefined) throw new Error('--chart needs a version, as in oci://HOST/PATH/NAME:1.2.3');
}
