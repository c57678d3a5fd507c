import { watchUntilInterrupted } from '@nx-manifests/watch';
import { findWorkspaceRoot } from '@nx-manifests/workspace';
import { printError, printNote, printWarning, showProgress } from '../terminal/print';
import { environmentOption, examples, openWorkspace, selectionOf, type CommandDefinition } from './command';

export const watchCommand: CommandDefinition = (program) => {
  program
    .command('watch')
    .description('render, then render again what each change affects')
    .argument('[app...]', 'names or folders (default: all apps)')
    .addOption(environmentOption())
    .addHelpText('after', examples('watch', 'watch web --env dev'))
    .action(async (apps: string[], { env }: { env?: string[] }) => {
      const selection = apps.length > 0 ? selectionOf(openWorkspace(), apps, env) : { environments: env };
      const printer = { printError, printNote, printWarning, showProgress };
      await watchUntilInterrupted(findWorkspaceRoot(process.cwd()), { selection }, printer);
    });
};
