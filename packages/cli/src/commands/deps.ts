import { chartsWithDownloads, describeDownload, downloadCharts } from '@nx-manifests/workspace';
import { examples, EXIT, openWorkspace, type CommandDefinition } from '../command';
import { printError, printNote } from '../terminal';
import { counted } from '../wording';

export const depsCommand: CommandDefinition = (program, finish) => {
  program
    .command('deps')
    .description('download the remote dependencies of every chart')
    .option('--update', 'take the newest versions that the ranges allow, and write Chart.lock')
    .addHelpText('after', examples('deps', 'deps --update'))
    .action(async ({ update }: { update?: boolean }) => {
      const workspace = openWorkspace();
      const broken = workspace.projects.filter(({ fault }) => fault);
      for (const { directory, fault } of broken) printError(fault!, directory);

      const outcomes = await downloadCharts(workspace, chartsWithDownloads(workspace), {
        update,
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
      const ready = outcomes.filter(({ error }) => !error).length;
      printNote(
        outcomes.length === 0
          ? 'No chart has remote dependencies.'
          : `The remote dependencies of ${ready} of ${counted(outcomes.length, 'chart')} are in place.`,
      );
      finish(ready === outcomes.length && broken.length === 0 ? EXIT.done : EXIT.failed);
    });
};
