import {
  ancestorsOf,
  childPath,
  joinPath,
  remembered,
  unlessFaulty,
  type SourceLocation,
} from '@nx-manifests/core';
import type { WorkspaceWarning } from '@nx-manifests/render';
import { globMatcher, type Overrides, type Workspace, type WorkspaceFiles } from '@nx-manifests/workspace';
import type { Node } from 'jsonc-parser';

const VALUE_OPTION = /^(values|f|set(-?(string|json|literal|file))?)$/i;
const MENTION = /"(values|f|set[\w-]*)"\s*:/;

/** An option of an Nx target that gives a render more values. */
interface ValueOption {
  readonly target: string;
  readonly name: string;
  readonly environment?: string;
  readonly location: SourceLocation;
  readonly value: unknown;
}

/** What Nx gives a target depends on all of its plugins and on the flags of the run, so the command does not guess. */
export function targetOptionWarnings(workspace: Workspace, overrides: Overrides): WorkspaceWarning[] {
  const given: unknown[] = Object.values(overrides).flat();
  return valueOptionsOf(workspace)
    .filter(({ option, project }) => !itemsOf(option, project).every((item) => given.includes(item)))
    .map(({ option: { target, name, environment, location }, project }) => ({
      code: 'target-options',
      message: `the option '${name}' of the Nx target '${target}' is not applied outside Nx`,
      location,
      notes: [
        "give the same values with -f or --set, or move them to a file that 'values' in nx-manifests.yaml names",
      ],
      project,
      environment,
    }));
}

/** The values files that Nx's targets name. */
export function filesOfTargets(workspace: Workspace): string[] {
  return valueOptionsOf(workspace).flatMap(({ option, project }) => itemsOf(option, project));
}

/** An option's `key=value` texts, or its files as workspace paths. */
function itemsOf({ name, value }: ValueOption, project = '.'): string[] {
  const items = [value].flat().map(String);
  if (name.startsWith('set')) return items;
  return items
    .flatMap((list) => list.split(','))
    .map((file) => joinPath('.', file.replace('{workspaceRoot}', '.').replace('{projectRoot}', project)));
}

function valueOptionsOf({ files, apps }: Workspace): { option: ValueOption; project?: string }[] {
  if (!files.isFile('nx.json')) return [];
  const byFolder = new Map<string, ValueOption[]>();
  const optionsAt = (folder: string): ValueOption[] =>
    remembered(byFolder, folder, () => [
      ...optionsIn(files, childPath(folder, 'project.json'), ['targets']),
      ...optionsIn(files, childPath(folder, 'package.json'), ['nx', 'targets']),
    ]);
  return [
    ...optionsIn(files, 'nx.json', ['targetDefaults']).map((option) => ({ option })),
    ...apps.flatMap(({ directory }) =>
      [directory, ...ancestorsOf(directory)]
        .flatMap(optionsAt)
        .map((option) => ({ option, project: directory })),
    ),
  ];
}

function jsonc(): typeof import('jsonc-parser') {
  return require('jsonc-parser') as typeof import('jsonc-parser');
}

function textOf(files: WorkspaceFiles, file: string): string {
  return (
    unlessFaulty(() => files.read(file))
      ?.toString()
      .replace(/^\ufeff/, '') ?? ''
  );
}

function optionsIn(files: WorkspaceFiles, file: string, path: string[]): ValueOption[] {
  const text = textOf(files, file);
  const root = MENTION.test(text) ? jsonc().parseTree(text) : undefined;
  if (!root) return [];
  const prefix = targetNameOf(files);
  return entriesOf(childAt(root, path)).flatMap(([target, entry]) => {
    const environment =
      target.startsWith(`${prefix}-`) && !/[*?{]/.test(target) ? target.slice(prefix.length + 1) : undefined;
    const isOurs =
      environment !== undefined ||
      target === 'nx-manifests:render' ||
      [prefix, `${prefix}-x`].some((name) => globMatcher([target])(name));
    // In `targetDefaults`, one name may have a list of entries.
    return (entry.type === 'array' ? (entry.children ?? []) : [entry]).flatMap((settings) => {
      const executor: unknown = childAt(settings, ['executor'])?.value;
      if (executor === undefined ? !isOurs : executor !== 'nx-manifests:render') return [];
      const configuration = String(childAt(settings, ['defaultConfiguration'])?.value);
      return [['options'], ['configurations', configuration]]
        .flatMap((place) => entriesOf(childAt(settings, place)))
        .filter(([name]) => VALUE_OPTION.test(name))
        .map(([name, node]) => ({
          target,
          name,
          environment,
          location: { file, line: text.slice(0, node.offset).split('\n').length },
          value: jsonc().getNodeValue(node) as unknown,
        }));
    });
  });
}

function targetNameOf(files: WorkspaceFiles): string {
  type Entry = string | { plugin?: string; options?: { targetName?: string } };
  const { plugins } = (jsonc().parse(textOf(files, 'nx.json')) ?? {}) as { plugins?: Entry[] };
  const ours = [plugins ?? []]
    .flat()
    .find((entry) => typeof entry === 'object' && /^nx-manifests\b/.test(entry?.plugin ?? ''));
  return (typeof ours === 'object' && ours.options?.targetName) || 'manifests';
}

function childAt(node: Node, path: string[]): Node | undefined {
  return jsonc().findNodeAtLocation(node, path);
}

function entriesOf(node: Node | undefined): [string, Node][] {
  if (node?.type !== 'object') return [];
  return (node.children ?? []).flatMap(({ children: [key, value] = [] }) =>
    value ? [[String(key?.value), value]] : [],
  );
}
