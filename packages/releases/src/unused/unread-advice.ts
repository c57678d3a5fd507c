import { childPath, nearest, type Diagnostic } from '@nx-manifests/core';
import {
  canGuessEnvironment,
  placesForApp,
  wordsOf,
  type Project,
  type Workspace,
} from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { adviceOnApp } from './unmatched-apps';
import { shapeOf } from './values-places';

/** Says why no render reads a file, and what would make one read it. */
export class UnreadAdvice {
  constructor(
    private readonly workspace: Workspace,
    private readonly environments: readonly string[],
  ) {}

  onFile(file: string, project?: Project): Diagnostic {
    return unread('no render reads this values file', file, this.reasonFor(file, project));
  }

  onLayers(file: string, { directory }: Project): Diagnostic {
    const [name = ''] = posix.relative(childPath(directory, 'layers'), file).split('/');
    const reason = this.environments.includes(name)
      ? `move it to layers/${name}/, since folders below that are not read`
      : `${this.onEnvironment(name)}; layers for every environment go directly in layers/`;
    return unread('no render reads the layers in this folder', file, reason);
  }

  private reasonFor(file: string, project?: Project): string {
    const { settings, apps } = this.workspace;
    if (file.endsWith('.gotmpl'))
      return 'a .gotmpl file is a Helmfile template; write its values into a YAML file';
    const folders = project ? [project.directory] : [...new Set(apps.map(({ directory }) => directory))];
    const places = new Set(folders.flatMap((folder) => placesForApp(settings.values, folder, '{app}')));
    const { env, app } = [...places].map((place) => shapeOf(place).exec(file)?.groups).find(Boolean) ?? {};
    if (app !== undefined && !apps.some(({ name }) => name === app)) {
      return [`there is no app '${app}'`, ...adviceOnApp(app, apps)].join('; ');
    }
    if (env !== undefined && this.environments.includes(env)) {
      return `${app ?? project?.name ?? 'no app'} is ${app || project ? 'not ' : ''}in the environment '${env}'`;
    }
    if (env !== undefined && canGuessEnvironment(env)) return this.onEnvironment(env);
    const pattern = this.patternFor(file, project);
    const isSample = wordsOf(env ?? posix.basename(file)).some((word) =>
      ['example', 'sample', 'template'].includes(word),
    );
    if (isSample)
      return `if it is only an example, move it to examples/; if '${env ?? 'it'}' is an environment, declare it`;
    return `to read it, add '${pattern}' to 'values' in the workspace's nx-manifests.yaml`;
  }

  private onEnvironment(name: string): string {
    const guess =
      nearest(name, this.environments) ??
      this.environments.find((known) => name.startsWith(known) || known.startsWith(name));
    const advice = guess ? `did you mean '${guess}'?` : "declare it under 'environments'";
    return `there is no environment '${name}': ${advice}`;
  }

  private patternFor(file: string, project?: Project): string {
    const path = project ? posix.relative(project.directory, file) : `{workspaceRoot}/${file}`;
    const parts = (name: string): RegExp =>
      new RegExp(`(?<![^/._-])${name.replaceAll('.', '\\.')}(?![^/._-])`);
    const named = this.environments
      .toSorted((a, b) => b.length - a.length)
      .find((name) => parts(name).test(path));
    return named ? path.replace(parts(named), '{env}') : path;
  }
}

function unread(message: string, file: string, reason: string): Diagnostic {
  return { code: 'unread-values', message, location: { file, line: 1 }, notes: [reason] };
}
