import { knownNamesNotes, UsageError } from '@nx-manifests/core';
import type { GraphSummary } from '../plugin/graph-record';
import type { PluginOptions } from '../plugin/options';
import type { NxCommand } from './command-line';

export function environmentsIn({ projects }: GraphSummary): string[] {
  return [...new Set(Object.values(projects).flatMap(({ renders }) => Object.values(renders)))];
}

export function ourTargetsIn({ targets }: NxCommand, graph: GraphSummary): string[] {
  return targets.filter((target) => Object.hasOwn(graph.configurations, target));
}

/** Rejects an unknown configuration. Nx would ignore it and render every environment. */
export function checkCommand(
  command: NxCommand,
  graph: GraphSummary,
  { targetName, validateTargetName }: Required<PluginOptions>,
): void {
  const ours = ourTargetsIn(command, graph);
  if (ours.length === 0) return;
  const known = environmentsIn(graph);
  const unknown = command.environments.find((name) => !known.includes(name));
  if (unknown !== undefined) failUnknownEnvironment(unknown, known);

  const { configuration } = command;
  if (configuration === undefined || ours.length < command.targets.length) return;
  const isForAll = ours.includes(targetName) || ours.includes(validateTargetName);
  const reached = isForAll ? Object.keys(graph.configurations) : ours;
  if (reached.some((target) => graph.configurations[target]!.includes(configuration))) return;
  if (ours.every((target) => target === `${targetName}-${configuration}`)) return;
  if (!known.includes(configuration)) {
    if (graph.hasOtherPrerequisites) return;
    if (isForAll) failUnknownEnvironment(configuration, known);
  }
  throw new UsageError({
    code: 'unknown-configuration',
    message: `${ours.join(' and ')} ${ours.length > 1 ? 'have' : 'has'} no configuration '${configuration}'`,
    notes: [`-c chooses an environment of the target ${targetName}, and --env one to watch`],
  });
}

export function failUnknownEnvironment(name: string, known: readonly string[], owner = ''): never {
  throw new UsageError({
    code: 'unknown-environment',
    message: `unknown environment '${name}'${owner && ` for ${owner}`}`,
    notes: knownNamesNotes(name, 'environments', known),
  });
}
