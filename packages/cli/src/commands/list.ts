import { groupBy } from '@nx-manifests/core';
import {
  catalogOf,
  deployerHints,
  describeProjects,
  failedRoots,
  type ListedProject,
} from '@nx-manifests/releases';
import { labelOf } from '@nx-manifests/workspace';
import { printError, printNote, printResult } from '../terminal/print';
import { printable } from '../terminal/printable';
import { formatTable } from '../terminal/table';
import { examples, EXIT, openWorkspace, type CommandDefinition } from './command';

export const listCommand: CommandDefinition = (program, finish) => {
  program
    .command('list')
    .description('list the projects, their dependencies and their environments')
    .option('--json', 'print JSON')
    .addHelpText('after', examples('list', `list --json | jq -r '.[].name'`))
    .action(({ json }: { json?: boolean }) => {
      const workspace = openWorkspace();
      const projects = describeProjects(workspace);
      for (const hint of deployerHints(workspace)) printNote(hint);
      printResult(json ? `${JSON.stringify(projects, null, 2)}\n` : asTable(projects) + skipLines(projects));
      const faults = [
        // A chart that nothing deploys, such as a starter, may be as broken as it likes.
        ...workspace.projects
          .filter(
            ({ directory }) => !projects.some(({ path, notDeployed }) => notDeployed && path === directory),
          )
          .map(({ directory, fault }) => ({ label: directory, error: fault })),
        ...catalogOf(workspace)
          .releases.filter(({ lineage }) => lineage)
          .map((release) => ({ label: labelOf(release), error: release.fault })),
        ...failedRoots(workspace)
          .filter(({ release }) => !release.fault)
          .map(({ release, error }) => ({ label: labelOf(release), error })),
      ];
      for (const { label, error } of faults) if (error) printError(error, label);
      finish(faults.some(({ error }) => error) ? EXIT.failed : EXIT.done);
    });
};

function asTable(projects: readonly ListedProject[]): string {
  const cell = (names: readonly string[]): string => names.join(', ') || '-';
  return formatTable([
    ['NAME', 'KIND', 'PATH', 'DEPENDS ON', 'ENVIRONMENTS'],
    ...projects.map((project) => [
      project.name,
      project.notDeployed
        ? 'not deployed'
        : project.skipped && project.environments.length === 0
          ? 'skipped'
          : project.kind,
      project.path,
      cell(project.dependencies),
      cell(project.environments) + (project.environmentsGuessed ? ' (guessed)' : ''),
    ]),
  ]);
}

/** One line for each app and reason. */
function skipLines(projects: readonly ListedProject[]): string {
  const lines = projects.flatMap(({ name, skipped = [], declaredIn }) =>
    groupBy(skipped, ({ reason }) => reason).map((group) => {
      const environments = group.map(({ environment }) => environment).join(', ');
      return `${printable(`${name} (${environments}) is skipped, because ${group[0]!.reason} (${declaredIn})`)}\n`;
    }),
  );
  return lines.length > 0 ? `\n${lines.join('')}` : '';
}
