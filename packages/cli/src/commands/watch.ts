import { findWorkspaceRoot, watchWorkspace, WatchReporter } from '@nx-manifests/workspace';
import { environmentOption, examples, openWorkspace, selectionOf, type CommandDefinition } from '../command';
import { printError, printNote, printWarning, showProgress } from '../terminal';

export const watchCommand: CommandDefinition = (program) => {
  program
    .command('watch')
    .description('render, then render again what each change affects')
    .argument('[app...]', 'names or folders (default: all apps)')
    .addOption(environmentOption())
    .addHelpText('after', examples('watch', 'watch web --env dev'))
    .action(async (apps: string[], { env }: { env?: string[] }) => {
      const selection = apps.length > 0 ? selectionOf(openWorkspace(), apps, env) : { environments: env };
      const abort = new AbortController();
      for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => abort.abort());
      const reporter = new WatchReporter({ printError, printNote, printWarning, showProgress });
      await watchWorkspace(findWorkspaceRoot(process.cwd()), {
        selection,
        signal: abort.signal,
        onEvent: (event) => reporter.report(event),
      });
    });
};
