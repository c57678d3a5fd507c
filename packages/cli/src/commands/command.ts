import { toWorkspacePath } from '@nx-manifests/core';
import type { Selection } from '@nx-manifests/releases';
import { findWorkspaceRoot, overridesFromFlags, Workspace, type Overrides } from '@nx-manifests/workspace';
import { Option, type Command } from 'commander';
import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';

export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

/** Adds a command to the program. Its action hands its exit status to `finish`. */
export type CommandDefinition = (program: Command, finish: (status: ExitStatus) => void) => void;

export interface ValueFlags {
  values?: string[];
  set?: string[];
  setString?: string[];
  setJson?: string[];
  setLiteral?: string[];
  setFile?: string[];
}

export function repeatable(flags: string, description: string): Option {
  return new Option(flags, description).argParser((value, earlier: string[] = []) => [...earlier, value]);
}

/** An option that may be repeated, and that also takes a comma-separated list. */
export function listOption(flags: string, description: string): Option {
  return new Option(flags, description).argParser((value, earlier: string[] = []) => [
    ...earlier,
    ...value.split(','),
  ]);
}

export function environmentOption(): Option {
  return listOption('-e, --env <name>', 'only this environment (repeatable)');
}

export function addValueOptions(command: Command): Command {
  return command
    .addOption(listOption('-f, --values <file>', 'a values file over the others (repeatable)'))
    .addOption(repeatable('--set <key=value>', 'a value over all files (repeatable)'))
    .addOption(repeatable('--set-string <key=value>', 'like --set, and always a string'))
    .addOption(repeatable('--set-json <key=json>', 'like --set, with a JSON value'))
    .addOption(repeatable('--set-literal <key=text>', 'like --set, with the text taken as it is'))
    .addOption(repeatable('--set-file <key=file>', "like --set, with a file's content"));
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  nx-manifests ${line}`).join('\n')}`;
}

export function openWorkspace(): Workspace {
  return new Workspace(findWorkspaceRoot(process.cwd()));
}

/** An app may be named by its folder, as the shell completes it. */
export function selectionOf(
  workspace: Workspace,
  apps: readonly string[],
  environments?: readonly string[],
): Selection {
  const isName = (app: string): boolean =>
    workspace.projects.some(({ name }) => name === app) || !existsSync(app);
  return { apps: apps.map((app) => (isName(app) ? app : fromRoot(workspace, app))), environments };
}

export function overridesOf(workspace: Workspace, flags: ValueFlags): Overrides {
  return overridesFromFlags(flags, (file) => fromRoot(workspace, file));
}

function fromRoot(workspace: Workspace, path: string): string {
  return toWorkspacePath(workspace.root, resolve(realpathSync.native('.'), path));
}
