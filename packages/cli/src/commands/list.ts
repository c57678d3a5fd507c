import { describeProjects, type ListedProject } from '@nx-manifests/releases';
import { printError, printResult } from '../terminal/print';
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
      printResult(json ? `${JSON.stringify(projects, null, 2)}\n` : asTable(projects));
      for (const { directory, fault } of workspace.projects) if (fault) printError(fault, directory);
      finish(projects.some(({ error }) => error) ? EXIT.failed : EXIT.done);
    });
};

function asTable(projects: readonly ListedProject[]): string {
  const cell = (names: readonly string[]): string => names.join(', ') || '-';
  return formatTable([
    ['NAME', 'KIND', 'PATH', 'DEPENDS ON', 'ENVIRONMENTS'],
    ...projects.map((project) => [
      project.name,
      project.kind,
      project.path,
      cell(project.dependencies),
      cell(project.environments) + (project.environmentsGuessed ? ' (guessed)' : ''),
    ]),
  ]);
}
