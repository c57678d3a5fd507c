import { DiagnosticError } from '@nx-manifests/core';
import { REFRESH_VARIABLE } from '../plugin/create-nodes';
import { runOtherNx } from './other-nx';
import type { Run } from './run';

/** Nx's own flags that say how a run is cached. */
const KEPT_FLAG = /^--(skip-?nx-?cache|skip-?remote-?cache|disable-?(nx|remote)-?cache)(=|$)/i;

/**
 * Runs our targets for the projects that Nx left out, and returns the output. A hook cannot add tasks to a
 * run, and only Nx knows their options and dependencies. So this starts a second Nx with a fresh graph.
 */
export async function catchUp(
  run: Run,
  projects: readonly string[],
  targets: readonly string[],
): Promise<string> {
  const { args, configuration } = run.command;
  const overrides = run.tasks.flatMap((task) => {
    const given = (task.overrides as { __overrides_unparsed__?: string[] }).__overrides_unparsed__ ?? [];
    return targets.includes(task.target.target) ? [given] : [];
  });
  const excluded = run.command.listAfter('--exclude');
  const nxArgs = [
    'run-many',
    `--targets=${targets.join(',')}`,
    `--projects=${projects.join(',')}`,
    '--output-style=static',
    ...(excluded.length > 0 ? [`--exclude=${excluded.join(',')}`] : []),
    ...(configuration === undefined ? [] : [`--configuration=${configuration}`]),
    ...args.filter((argument) => KEPT_FLAG.test(argument)),
    ...(overrides[0] ?? []),
  ];
  const variables = { NX_DAEMON: 'false', [REFRESH_VARIABLE]: 'true' };
  const { succeeded, output } = await runOtherNx(run.root, run.command, nxArgs, variables);
  if (succeeded) return output;
  throw new DiagnosticError({
    code: 'missed-tasks',
    message: `Nx had left out tasks of ${projects.join(', ')}, and they fail`,
    notes: output.trim().split('\n'),
  });
}
