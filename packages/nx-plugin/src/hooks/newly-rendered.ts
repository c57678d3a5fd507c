import type { NxJsonConfiguration } from '@nx/devkit';
import { unlessFaulty } from '@nx-manifests/core';
import { tryGit } from '@nx-manifests/inspect';
import { readProjectFolders } from '@nx-manifests/releases';
import { Workspace, WorkspaceFiles, type Release } from '@nx-manifests/workspace';
import { candidatesAmong } from '../plugin/infer';
import type { NxCommand } from './command-line';

// An edit to one project can turn another into an app, or rename it. For example, a chart becomes an app when
// its last user drops the dependency. No Nx input can express that, so we compare with the base revision.

const DEFINING_FILES = ['Chart.yaml', 'requirements.yaml', 'nx-manifests.yaml'].map(
  (name) => `:(glob)**/${name}`,
);

/** The renders that are new, or have a new output folder, since the base of an `nx affected` command. */
export function newlyRendered(
  root: string,
  command: NxCommand,
  nxJson: NxJsonConfiguration,
  configFiles: readonly string[],
): Release[] {
  const git = (...args: string[]): string | undefined => unlessFaulty(() => tryGit(root, args).output);
  const head = command.valuesOf('--head').at(-1) ?? process.env['NX_HEAD'] ?? 'HEAD';
  const wanted = command.has('--uncommitted', '--untracked', '--files')
    ? 'HEAD'
    : (command.valuesOf('--base').at(-1) ?? process.env['NX_BASE'] ?? nxJson.defaultBase ?? 'main');
  const base = git('merge-base', '--end-of-options', wanted, head);
  if (!base) return [];
  const edited = [
    git('diff', '--name-only', '--relative', '-z', '--no-renames', base, '--', ...DEFINING_FILES),
    git('ls-files', '--others', '--exclude-standard', '-z', '--', ...DEFINING_FILES),
  ].flatMap((paths) => paths?.split('\0').filter(Boolean) ?? []);
  if (edited.length === 0) return [];

  const before = new Map(edited.map((file) => [file, git('show', `${base}:./${file}`)]));
  const existed = configFiles.filter((file) => !before.has(file) || before.get(file) !== undefined);
  const then = unlessFaulty(
    () =>
      new Workspace(root, { files: new EarlierFiles(root, before), candidates: candidatesAmong(existed) }),
  );
  if (!then) return [];
  return readProjectFolders(
    new Workspace(root, { candidates: candidatesAmong(configFiles) }),
  ).releases.filter(({ name, directory }) => {
    const former = then.projectAt(directory!);
    return former !== undefined && (former.kind !== 'app' || former.name !== name);
  });
}

class EarlierFiles extends WorkspaceFiles {
  constructor(
    root: string,
    private readonly texts: ReadonlyMap<string, string | undefined>,
  ) {
    super(root);
  }

  override read(file: string): Buffer | undefined {
    if (!this.texts.has(file)) return super.read(file);
    const text = this.texts.get(file);
    return text === undefined ? undefined : Buffer.from(text);
  }
}
