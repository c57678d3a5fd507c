import { setValues } from '@nx-manifests/inspect';
import { printNote, printWarning } from '../terminal/print';
import { examples, EXIT, openWorkspace, selectionOf, type CommandDefinition } from './command';

export const setCommand: CommandDefinition = (program, finish) => {
  program
    .command('set')
    .description("write values into the values file of an app's environment")
    .argument('<app>', 'its name or folder')
    .argument('<key=value...>', 'a path as explain takes it, and the value')
    .option('-e, --env <name>', 'the environment, if the app has several')
    .option('--string', 'write every value as text')
    .addHelpText(
      'after',
      examples('set web --env prod image.tag=1.10', "set web -e dev replicas=2 'env[LOG_LEVEL].value=debug'"),
    )
    .action(async (name: string, assignments: string[], flags: { env?: string; string?: boolean }) => {
      const workspace = openWorkspace();
      const [app = name] = selectionOf(workspace, [name]).apps ?? [];
      const request = { app, environment: flags.env, assignments, asText: flags.string };
      const { file, isChanged, warnings } = await setValues(workspace, request);
      printNote(
        isChanged
          ? `Wrote ${file}`
          : `${file} already has ${assignments.length === 1 ? 'that value' : 'those values'}`,
      );
      for (const warning of warnings) printWarning(warning);
      finish(warnings.some(({ severity }) => severity) ? EXIT.failed : EXIT.done);
    });
};
