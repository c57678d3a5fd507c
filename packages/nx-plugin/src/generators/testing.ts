// What the generators' tests share. Importing this file registers a Jest hook.
import type { Tree } from '@nx/devkit';
import { flushChanges, FsTree } from '@nx/devkit/internal';
import { validatePlans } from '@nx-manifests/inspect';
import { selectPlans } from '@nx-manifests/releases';
import { renderRelease } from '@nx-manifests/render';
import { Workspace } from '@nx-manifests/workspace';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const scratch = mkdtempSync(join(tmpdir(), 'generators-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

export function workspaceWith(files: Record<string, string> = {}): string {
  const root = mkdtempSync(join(scratch, 'workspace-'));
  write(root, files);
  return root;
}

export function write(root: string, files: Record<string, string>): void {
  generate(root, (tree) => Object.entries(files).forEach(([path, text]) => tree.write(path, text)), {});
}

export function read(root: string, path: string): string {
  return readFileSync(join(root, path), 'utf8');
}

/** The files of a chart that renders one ConfigMap. */
export function plainApp(name: string): Record<string, string> {
  return {
    [`apps/${name}/Chart.yaml`]: `apiVersion: v2\nname: ${name}\nversion: 1.0.0\n`,
    [`apps/${name}/templates/map.yaml`]:
      'apiVersion: v1\nkind: ConfigMap\nmetadata: {name: map, namespace: {{ .Chart.Name }} }\ndata: {values: {{ toJson .Values | quote }}}\n',
  };
}

/** Runs a generator on a folder as Nx does: nothing is written if it throws. */
export function generate<Options>(
  root: string,
  generator: (tree: Tree, options: Options) => void,
  options: NoInfer<Options>,
): void {
  const tree = new FsTree(root, false);
  generator(tree, options);
  flushChanges(root, tree.listChanges());
}

/** Every manifest's text by `<env>/<app>/<file>`. A warning throws, and so does an error of `validate`. */
export function renderAll(root: string): Record<string, string> {
  const workspace = new Workspace(root);
  const entries = selectPlans(workspace).flatMap((plan) => {
    const { error, warnings, files, app, environment } = renderRelease(workspace, plan, { mode: 'return' });
    const fault = error ?? warnings[0];
    if (fault) throw new Error(JSON.stringify(fault));
    return [...files!].map(([name, text]) => [`${environment}/${app}/${name}`, text]);
  });
  const findings = validatePlans(workspace, selectPlans(workspace)).flatMap((each) => each.findings);
  if (findings.some(({ severity }) => severity)) throw new Error(JSON.stringify(findings));
  return Object.fromEntries(entries);
}
