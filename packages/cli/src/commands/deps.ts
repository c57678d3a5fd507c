import { counted } from '@nx-manifests/core';
import { chartsWithDownloads, describeDownload, downloadCharts } from '@nx-manifests/workspace';
import { printError, printNote } from '../terminal/print';
import { examples, EXIT, openWorkspace, repeatable, type CommandDefinition } from './command';

export const depsCommand: CommandDefinition = (program, finish) => {
  program
    .command('deps')
    .description('download the remote dependencies of every chart, and remove those that are gone')
    .option('--update', 'take the newest versions that the ranges allow, and write Chart.lock')
    .addOption(
      repeatable(
        '--accept-digest <digest>',
        'take this archive although its index lists another (repeatable)',
      ),
    )
    .addHelpText('after', examples('deps', 'deps --update'))
    .action(async ({ update, acceptDigest }: { update?: boolean; acceptDigest?: string[] }) => {
      const workspace = openWorkspace();
      const broken = workspace.projects.filter(({ fault }) => fault);
      for (const { directory, fault } of broken) printError(fault!, directory);

      const outcomes = await downloadCharts(workspace, chartsWithDownloads(workspace), {
        update,
        acceptDigest,
        onProgress(event) {
          if (event.kind === 'index') printNote(`Reading ${event.repository}`);
          else if (event.kind === 'retry') printNote(`Retrying ${event.url}: ${event.reason}`);
          else printNote(`Downloading ${event.name} ${event.version} from ${event.repository}`);
        },
      });
      for (const outcome of outcomes) {
        for (const line of describeDownload(outcome)) printNote(line);
        if (outcome.error) printError(outcome.error, outcome.chartDirectory);
      }
      const downloading = outcomes.filter(({ chartDirectory }) =>
        workspace.links.hasDownloads(chartDirectory),
      );
      const ready = downloading.filter(({ error }) => !error).length;
      printNote(
        downloading.length === 0
          ? 'No chart has remote dependencies.'
          : `The remote dependencies of ${ready} of ${counted(downloading.length, 'chart')} are in place.`,
      );
      finish(broken.length > 0 || outcomes.some(({ error }) => error) ? EXIT.failed : EXIT.done);
    });
};
