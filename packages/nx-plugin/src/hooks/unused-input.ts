import type { Diagnostic } from '@nx-manifests/core';
import { failUnknownEnvironment, ourTargetsIn } from './check-command';
import type { Run } from './run';

const VALUE_FLAG = /^(-f|--values|--set(-?(string|json|literal|file))?)(?==|$)/i;

/** Throws if the command chooses an environment that none of its apps has. */
export function checkChosenEnvironments(run: Run): void {
  const { command, renders, chosenEnvironments } = run;
  const choosesEnvironments = [run.targetName, run.validateTargetName].some((name) =>
    command.targets.includes(name),
  );
  // With `nx affected`, the user did not choose the apps, so it is no error if none has the environment.
  if (command.isAffected || !choosesEnvironments || renders.length === 0) return;
  const known = [...new Set(renders.map(({ environment }) => environment))];
  const unknown = chosenEnvironments.find((name) => !known.includes(name));
  const projects = [...new Set(renders.map(({ task }) => task.target.project))];
  if (unknown !== undefined) failUnknownEnvironment(unknown, known, projects.join(', '));
}

/** Flags, configurations and options that had no effect on the run. */
export function unusedInputWarnings(run: Run): Diagnostic[] {
  return [...unusedConfiguration(run), ...unusedFlags(run), ...lostOptions(run), ...lostRenders(run)];
}

function unusedConfiguration({ command, graph, tasks, targetName }: Run): Diagnostic[] {
  const { configuration } = command;
  if (configuration === undefined || command.isAffected || ourTargetsIn(command, graph).length === 0)
    return [];
  const isUsed =
    graph.configurations[targetName]?.includes(configuration) ||
    tasks.some(({ target }) => target.configuration === configuration);
  return isUsed
    ? []
    : [{ code: 'unused-option', message: `no task has the configuration '${configuration}'` }];
}

function unusedFlags({ command, graph, renders, wholeTasks }: Run): Diagnostic[] {
  const isOursAlone = ourTargetsIn(command, graph).length === command.targets.length;
  if (command.isAffected || !isOursAlone || renders.length > 0 || wholeTasks.length === 0) return [];
  const flags = command.args.flatMap((argument) => VALUE_FLAG.exec(argument)?.[0] ?? []);
  return [...new Set(flags)].map((flag) => ({
    code: 'unused-option',
    message: `${flag} has no effect, since this run renders no app`,
  }));
}

function lostOptions({ graph, wholeTasks, targetName }: Run): Diagnostic[] {
  return wholeTasks
    .filter(({ target }) => graph.hostsWithOptions.includes(target.project))
    .map(({ target }) => ({
      code: 'unused-option',
      message: `the options of ${target.project}:${targetName} do not reach the charts inside that project`,
      notes: ["set them in nx.json's targetDefaults, filtered to the chart's project if need be"],
    }));
}

function lostRenders({ graph, command, renders, wholeTasks, targetName }: Run): Diagnostic[] {
  if (command.has('--excludeTaskDependencies', '--exclude-task-dependencies')) return [];
  const rendered = new Set(renders.map(({ task }) => task.target.project));
  return wholeTasks
    .map(({ target }) => target.project)
    .filter((name) => !rendered.has(name) && graph.projects[name]?.hasLostRenders)
    .map((name) => ({
      code: 'unused-option',
      message: `${name}:${targetName} renders nothing, since its "dependsOn" was replaced`,
      notes: ['keep the inferred entries with "..."'],
    }));
}
