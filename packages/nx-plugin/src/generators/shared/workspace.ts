import type { Tree } from '@nx/devkit';
import { diagnosticOf, formatDiagnostic, toWorkspacePath } from '@nx-manifests/core';
import { SETTINGS_FILE, Workspace, type Project } from '@nx-manifests/workspace';

/** The workspace as it is on disk, before the generator's changes. */
export function openWorkspace(tree: Tree): Workspace {
  try {
    return new Workspace(tree.root);
  } catch (error) {
    throw new Error(formatDiagnostic(diagnosticOf(error)), { cause: error });
  }
}

export function workspacePath(tree: Tree, typed: string): string {
  return toWorkspacePath(tree.root, typed.replaceAll('\\', '/'));
}

/** The chart that an option names, by its project's name or folder. */
export function findChart(tree: Tree, workspace: Workspace, option: string, typed: string): Project {
  const charts = workspace.projects.filter(({ metadata }) => metadata !== undefined);
  const directory = workspacePath(tree, typed);
  const chart =
    charts.find((each) => each.name === typed) ?? charts.find((each) => each.directory === directory);
  if (!chart) throw new Error(`--${option}: the workspace has no chart '${typed}'`);
  if (chart.kind === 'app' && !chart.settings.render) {
    throw new Error(
      `--${option}: '${typed}' is an app, and would no longer be rendered once another project uses it\n` +
        `  set 'render' to true or false in ${chart.directory}/${SETTINGS_FILE} first`,
    );
  }
  return chart;
}
