import { explain } from '@nx-manifests/inspect';
import { unseenOptionWarnings } from '@nx-manifests/releases';
import { formatExplanation } from '../explain/text';
import { colorsFor, printResult, printWarning } from '../terminal/print';
import {
  addValueOptions,
  examples,
  EXIT,
  openWorkspace,
  overridesOf,
  selectionOf,
  type CommandDefinition,
  type ValueFlags,
} from './command';

export const explainCommand: CommandDefinition = (program, finish) => {
  const command = program
    .command('explain')
    .description('print the merged values, or who set one value or field')
    .argument('<app>', 'its name or folder')
    .argument('[path]', 'a value, or Kind/name:field of a resource (default: all values)')
    .option('-e, --env <name>', 'the environment, if the app has several');
  addValueOptions(command)
    .addHelpText(
      'after',
      examples(
        'explain web --env prod',
        'explain web --env prod image.tag',
        "explain web -e prod 'env[LOG_LEVEL].value'",
        'explain web -e prod Deployment/web:spec.replicas',
      ),
    )
    .action((name: string, path: string | undefined, flags: ValueFlags & { env?: string }) => {
      const workspace = openWorkspace();
      const [app = name] = selectionOf(workspace, [name]).apps ?? [];
      const overrides = overridesOf(workspace, flags);
      const explanation = explain(workspace, { app, environment: flags.env, path, overrides });
      printResult(
        formatExplanation(explanation, colorsFor(process.stdout), process.stdout.columns || undefined),
      );
      const selection = { apps: [app], environments: flags.env ? [flags.env] : [] };
      for (const warning of unseenOptionWarnings(workspace, selection, overrides)) printWarning(warning);
      finish(EXIT.done);
    });
};
