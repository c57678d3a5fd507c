import type { ExecutorContext, ProjectConfiguration, TargetConfiguration, TaskGraph } from '@nx/devkit';
import { ancestorsOf } from '@nx-manifests/core';
import { escapeGlob, globIn, globMatcher, isIgnoredFile, type Workspace } from '@nx-manifests/workspace';
import type { Input } from '../../plugin/filesets';

export interface Fileset {
  readonly fileset: string;
  readonly includeIgnored?: boolean;
}

/** A target's inputs, with each named input replaced by what it names. */
export function expandInputs(
  inputs: TargetConfiguration['inputs'] = [],
  project: ProjectConfiguration,
  context: ExecutorContext,
): Input[] {
  const named: Record<string, Input[] | undefined> = {
    default: ['{projectRoot}/**/*'],
    ...context.nxJsonConfiguration.namedInputs,
    ...project.namedInputs,
  };
  return inputs.flatMap((input) => {
    const isOwn =
      typeof input === 'object' && 'input' in input && !('projects' in input || 'dependencies' in input);
    const name = typeof input === 'string' ? input : isOwn ? input.input : '';
    return Object.hasOwn(named, name) ? expandInputs(named[name], project, context) : input;
  });
}

/** Those of the project itself, and not of its dependencies. */
export function filesetsAmong(inputs: readonly Input[]): Fileset[] {
  return inputs.flatMap((input) => {
    if (typeof input === 'string') return input.startsWith('^') ? [] : { fileset: input };
    return 'fileset' in input && !('dependencies' in input) ? input : [];
  });
}

/** Whether Nx hashes a file for a task, through any kind of input. */
export function isHashed(
  workspace: Workspace,
  file: string,
  task: { readonly id: string; readonly project: string },
  inputs: readonly Input[],
  context: ExecutorContext,
): boolean {
  const { projects } = context.projectsConfigurations;
  const isIgnored = isIgnoredFile(workspace.files, file);

  function covers(project: ProjectConfiguration, expanded: readonly Input[]): boolean {
    const matches = ({ fileset }: Fileset): boolean =>
      globMatcher([
        fileset.replace(/^!?(\{workspaceRoot\}\/)?/, '').replace('{projectRoot}/', globIn(project.root, '')),
      ])(file);
    // Nx applies an exclusion to the filesets of its own kind.
    const kindOf = ({ fileset, includeIgnored }: Fileset): string =>
      includeIgnored ? 'disk' : fileset.includes('{projectRoot}') ? 'project' : 'workspace';
    const matching = filesetsAmong(expanded).filter(matches);
    const excluded = matching.filter(({ fileset }) => fileset.startsWith('!')).map(kindOf);
    return matching
      .map(kindOf)
      .filter((kind) => !excluded.includes(kind))
      .some((kind) => kind === 'disk' || (!isIgnored && (kind === 'workspace' || owns(project))));
  }

  function owns({ root }: ProjectConfiguration): boolean {
    const roots = new Set(Object.values(projects).map((project) => project.root));
    return ancestorsOf(file).find((folder) => roots.has(folder)) === root;
  }

  function coversElsewhere(input: Input): boolean {
    const [names, foreign] = foreignInput(input, task.project, context);
    return names.some((name) => {
      const project = projects[name];
      return project !== undefined && covers(project, expandInputs([foreign], project, context));
    });
  }

  return (
    covers(projects[task.project]!, inputs) ||
    inputs.some((input) => coversElsewhere(input) || coversAsOutput(input, file, task.id, context))
  );
}

/** The other projects whose files an input takes, and what it takes of each. */
function foreignInput(input: Input, project: string, { projectGraph }: ExecutorContext): [string[], Input] {
  const used = (): string[] =>
    reachable(project, (name) => projectGraph.dependencies[name]?.map(({ target }) => target) ?? []);
  if (typeof input === 'string') return [input.startsWith('^') ? used() : [], input.slice(1)];
  if ('projects' in input) return [[input.projects].flat(), input.input];
  if (!('dependencies' in input)) return [[], input];
  return [
    used(),
    'input' in input ? input.input : { fileset: input.fileset, includeIgnored: input.includeIgnored },
  ];
}

function coversAsOutput(input: Input, file: string, id: string, { taskGraph }: ExecutorContext): boolean {
  if (typeof input === 'string' || !('dependentTasksOutputFiles' in input) || !taskGraph) return false;
  if (!globMatcher([input.dependentTasksOutputFiles])(file)) return false;
  const before = (task: string): string[] => tasksBefore(taskGraph, task);
  return (input.transitive ? reachable(id, before) : before(id)).some((task) => {
    const matching = (taskGraph.tasks[task]?.outputs ?? []).filter((output) => {
      const path = output.replace(/^!|\/$/g, '');
      return globMatcher([path, `${path}/**`, escapeGlob(path), globIn(path, '**')])(file);
    });
    return matching.length > 0 && !matching.some((output) => output.startsWith('!'));
  });
}

export function tasksBefore({ dependencies }: TaskGraph, id: string): string[] {
  // Nx 23 lists the ids themselves.
  return (dependencies[id] ?? []).map((edge: string | { id: string }) =>
    typeof edge === 'string' ? edge : edge.id,
  );
}

function reachable(start: string, next: (name: string) => readonly string[]): string[] {
  const found = new Set(next(start));
  for (const name of found) next(name).forEach((further) => found.add(further));
  return [...found];
}
