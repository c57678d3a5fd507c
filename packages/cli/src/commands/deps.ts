import { counted, type Diagnostic } from '@nx-manifests/core';
import { catalogOf, downloadAll } from '@nx-manifests/releases';
import { describeDownload, labelOf, type Workspace } from '@nx-manifests/workspace';
import { printError, printNote } from '../terminal/print';
import { examples, EXIT, openWorkspace, repeatable, type CommandDefinition } from './command';

export const depsCommand: CommandDefinition = (program, finish) => {
  program
    .command('deps')
    .description('download remote charts and dependencies, and remove those that are gone')
    .option('--update', 'take the newest versions that the ranges allow, and write the locks')
    .addOption(
      repeatable(
        '--accept-digest <digest>',
        'take this archive although its index or the lock lists another (repeatable)',
      ),
    )
    .addHelpText('after', examples('deps', 'deps --update'))
    .action(async ({ update, acceptDigest }: { update?: boolean; acceptDigest?: string[] }) => {
      const { workspace, remotes, dependencies, pruned } = await downloadAll(() => openWorkspace(), {
        update,
        acceptDigest,
        onProgress(event) {
          if (event.kind === 'index') printNote(`Reading ${event.repository}`);
          else if (event.kind === 'retry') printNote(`Retrying ${event.url}: ${event.reason}`);
          else printNote(`Downloading ${event.name} ${event.version} from ${event.repository}`);
        },
      });
      const changes = [...remotes, ...dependencies, ...(pruned ? [pruned] : [])];
      for (const line of new Set(changes.flatMap(describeDownload))) printNote(line);

      const failures = [
        ...faultsOf(workspace),
        ...remotes.flatMap(({ label, error }) => (error ? { label, error } : [])),
        ...dependencies.flatMap(({ chartDirectory, error }) =>
          error ? { label: chartDirectory, error } : [],
        ),
      ];
      for (const { label, error } of failures) printError(error, label);

      const downloading = dependencies.filter(({ chartDirectory }) =>
        workspace.links.hasDownloads(chartDirectory),
      );
      if (remotes.length > 0) printNote(`In the store: ${share(remotes, 'remote chart')}.`);
      if (downloading.length > 0)
        printNote(`The remote dependencies of ${share(downloading, 'chart')} are in place.`);
      else if (remotes.length === 0) printNote('No chart has remote dependencies.');
      finish(failures.length > 0 ? EXIT.failed : EXIT.done);
    });
};

/** The faults that may hide something to download, each once. */
function faultsOf(workspace: Workspace): { label: string; error: Diagnostic }[] {
  const labels = new Map<Diagnostic, string>();
  for (const { directory, fault } of workspace.projects) if (fault) labels.set(fault, directory);
  for (const release of catalogOf(workspace).releases) {
    if (release.fault && !labels.has(release.fault)) labels.set(release.fault, labelOf(release));
  }
  return [...labels].map(([error, label]) => ({ label, error }));
}

/** As in "2 of 3 charts". */
function share(outcomes: readonly { error?: Diagnostic }[], noun: string): string {
  return `${outcomes.filter(({ error }) => !error).length} of ${counted(outcomes.length, noun)}`;
}
