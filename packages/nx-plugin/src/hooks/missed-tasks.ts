import type { NxJsonConfiguration } from '@nx/devkit';
import type { GraphSummary } from '../plugin/graph-record';
import { catchUp } from './catch-up';
import type { NxCommand } from './command-line';
import type { Lag } from './graph-lag';
import { newlyRendered } from './newly-rendered';
import type { Run } from './run';

/** The environments that the graph lacks, by project. */
function newEnvironments({ projects }: GraphSummary, lag: Lag): Map<string, string[]> {
  const byRoot = new Map(
    Object.entries(projects).map(([name, { root, renders }]) => [root, { name, renders }]),
  );
  return new Map(
    lag.projects.flatMap(({ root, name, environments }) => {
      const before = byRoot.get(root);
      const known = Object.values(before?.renders ?? {});
      const added = environments.filter((each) => !known.includes(each));
      // A library's project takes the name of an app that comes to share it.
      return added.length > 0 ? [[known.length > 0 ? before!.name : name, added] as const] : [];
    }),
  );
}

/**
 * Whether the command names an environment that the stale graph lacks. That cannot be repaired after the run,
 * because Nx has chosen its tasks without the environment.
 */
export function asksForNewEnvironment(
  command: NxCommand,
  graph: GraphSummary,
  lag: Lag,
  targetName: string,
): boolean {
  const chosen = command.targets.includes(targetName) ? [command.configuration, ...command.environments] : [];
  return [...newEnvironments(graph, lag).values()]
    .flat()
    .some((name) => chosen.includes(name) || command.targets.includes(`${targetName}-${name}`));
}

/** Renders the releases that the graph lacked. Gives the output, if there were any. */
export async function renderMissedByGraph(run: Run, lag: Lag): Promise<string | undefined> {
  const { command, targetName } = run;
  const behind = newEnvironments(run.graph, lag);
  const asked = [...behind].filter(([, environments]) => environments.some((name) => run.asksFor(name)));
  if (asked.length > 0 && (command.isForAllProjects || command.projects.length > 0)) {
    const ours = [targetName, ...asked.flatMap(([, names]) => names.map((name) => `${targetName}-${name}`))];
    const projects = command.isForAllProjects ? asked.map(([name]) => name) : command.projects;
    return catchUp(
      run,
      projects,
      command.targets.filter((target) => ours.includes(target)),
    );
  }
  const projects = run.wholeTasks.map(({ target }) => target.project).filter((name) => behind.has(name));
  return projects.length > 0 ? catchUp(run, projects, [targetName]) : undefined;
}

/** Renders the apps that `nx affected` could not know to be affected. Gives the output, if there were any. */
export async function renderMissedByAffected(
  run: Run,
  nxJson: NxJsonConfiguration,
  configFiles: readonly string[],
): Promise<string | undefined> {
  const { root, command, graph, renders, targetName } = run;
  const missed = newlyRendered(root, command, nxJson, configFiles).filter(
    ({ directory, environment: name }) =>
      run.asksFor(name) &&
      !renders.some(({ project, environment }) => project.directory === directory && environment === name),
  );
  const projects = Object.keys(graph.projects).filter((name) =>
    missed.some(({ directory }) => directory === graph.projects[name]!.directory),
  );
  const ours = [targetName, ...missed.map(({ environment }) => `${targetName}-${environment}`)];
  const targets = command.targets.filter((target) => ours.includes(target));
  return projects.length > 0 ? catchUp(run, projects, targets) : undefined;
}
