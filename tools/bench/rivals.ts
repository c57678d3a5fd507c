import { cpSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { writeFiles } from '../write-files';
import { appNames, ENVIRONMENTS } from './generate';
import { run, type Command } from './measure';
import { readOutput, type Resource } from './resources';

/** Copies a generated workspace, and puts each app's dependency into its `charts/`, where Helm needs it. */
export function copyWithDependencies(helm: string, workspace: string, copy: string, count: number): void {
  cpSync(workspace, copy, { recursive: true, filter: (path) => path !== join(workspace, 'dist') });
  run({ argv: [helm, 'package', 'libs/common', '--destination', 'archives'], cwd: copy });
  for (const app of appNames(count))
    cpSync(join(copy, 'archives'), join(copy, 'apps', app, 'charts'), { recursive: true });
}

/** Helm's commands for a generated workspace, to be run in `copy`. */
export function helmCommands(helm: string, workspace: string, copy: string, count: number): Command[] {
  copyWithDependencies(helm, workspace, copy, count);
  return appNames(count).flatMap((app) => {
    return ENVIRONMENTS.map((name) => {
      const values = ['-f', `env/${name}/values.yaml`, '-f', `apps/${app}/values-${name}.yaml`];
      return writingTo(copy, `${name}/${app}`, [helm, 'template', app, `apps/${app}`, '-n', name, ...values]);
    });
  });
}

/** Writes, for each app, a base of its first environment's resources and overlays that patch it into the others. */
export function kustomizeCommands(kubectl: string, rendered: string, root: string, count: number): Command[] {
  const output = readOutput(rendered);
  const fileOf = (id: string): string => `${id.replace('/', '-').toLowerCase()}.yaml`;
  const filesOf = (resources: [string, Resource][]): Record<string, object> =>
    Object.fromEntries(resources.map(([id, resource]) => [fileOf(id), resource]));
  return appNames(count).flatMap((app) => {
    const base = output.get(`${ENVIRONMENTS[0]}/${app}`)!;
    const baseFiles = filesOf([...base]);
    writeFiles(join(root, app, 'base'), {
      ...baseFiles,
      'kustomization.yaml': { resources: Object.keys(baseFiles) },
    });
    return ENVIRONMENTS.map((name) => {
      const wanted = output.get(`${name}/${app}`)!;
      const added = filesOf([...wanted].filter(([id]) => !base.has(id)));
      const patches = [...base]
        .map(([id, resource]) => ({
          target: { kind: resource.kind },
          steps: patchSteps(resource, wanted.get(id), ''),
        }))
        .filter(({ steps }) => steps.length > 0)
        .map(({ target, steps }) => ({ target, patch: JSON.stringify(steps) }));
      const kustomization = { resources: ['../base', ...Object.keys(added)], patches };
      writeFiles(join(root, app, name), { ...added, 'kustomization.yaml': kustomization });
      return writingTo(root, `${name}/${app}`, [kubectl, 'kustomize', `${app}/${name}`]);
    });
  });
}

export function writingTo(cwd: string, pair: string, argv: string[]): Command {
  const output = join(cwd, 'out', `${pair}.yaml`);
  mkdirSync(dirname(output), { recursive: true });
  return { argv, cwd, output };
}

/** A JSON patch. */
function patchSteps(from: unknown, to: unknown, path: string): object[] {
  if (isDeepStrictEqual(from, to)) return [];
  if (to === undefined) return [{ op: 'remove', path }];
  if (!isMap(from) || !isMap(to)) return [{ op: from === undefined ? 'add' : 'replace', path, value: to }];
  return Object.keys({ ...from, ...to }).flatMap((key) =>
    patchSteps(from[key], to[key], `${path}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`),
  );
}

function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
