import type { NxJsonConfiguration } from '@nx/devkit';
import { unlessFaulty } from '@nx-manifests/core';
import { tryGit } from '@nx-manifests/inspect';
import {
  findProjectDirectories,
  globMatcher,
  isIgnoredFile,
  SETTINGS_FILE,
  type Workspace,
  type WorkspaceFiles,
} from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { candidatesAmong } from './infer';
import type { PluginOptions } from './options';
import { HookRecord } from './records';

// A symbolic link that is made while the daemon runs never joins its list of files. If that link is a
// project's Chart.yaml or settings, a run finds it with git's help, and notes it for the next inference.

const linkedFiles = new HookRecord<string[]>('linked');

export function withNotedLinks(
  files: WorkspaceFiles,
  options: PluginOptions | undefined,
  configFiles: readonly string[],
): string[] {
  const noted = linkedFiles.read(files.root, options)?.filter((file) => isLink(files, file)) ?? [];
  return [...new Set([...configFiles, ...noted])];
}

/** Notes the links that `configFiles` lacks and that would add a project, and gives them. */
export function noteUnseenLinks(
  { files, settings }: Workspace,
  options: PluginOptions | undefined,
  nxJson: NxJsonConfiguration,
  configFiles: readonly string[],
): string[] {
  const patterns = ['Chart.yaml', SETTINGS_FILE].map((name) => `:(glob)**/${name}`);
  const args = ['ls-files', '-z', '--cached', '--others', '--exclude-standard', '--', ...patterns];
  const listed = unlessFaulty(() => tryGit(files.root, args).output)?.split('\0') ?? [];
  const known = new Set(candidatesAmong(configFiles));
  const unseen = listed
    .filter((file) => file && !known.has(posix.dirname(file)) && isLink(files, file))
    .filter((file) => !isHiddenFromPlugin(files, nxJson, file))
    .filter((file) => findProjectDirectories(files, settings, [posix.dirname(file)]).length > 0);
  if (unseen.length > 0) linkedFiles.write(files.root, options, withNotedLinks(files, options, unseen));
  return unseen;
}

function isLink(files: WorkspaceFiles, file: string): boolean {
  return unlessFaulty(() => files.entry(file))?.target !== undefined;
}

function isHiddenFromPlugin(
  files: WorkspaceFiles,
  { plugins = [] }: NxJsonConfiguration,
  file: string,
): boolean {
  const entry = plugins.find((each) => typeof each !== 'string' && /^nx-manifests(\/|$)/.test(each.plugin));
  const { include = ['**'], exclude = [] } = typeof entry === 'object' ? entry : {};
  return isIgnoredFile(files, file) || !globMatcher(include)(file) || globMatcher(exclude)(file);
}
