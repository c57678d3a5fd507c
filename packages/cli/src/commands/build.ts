import { diagnosticOf } from '@nx-manifests/core';
import { buildLooseFile } from '@nx-manifests/render';
import { basename, relative } from 'node:path';
import { printError, printNote, printWarning } from '../terminal/print';
import { examples, EXIT, type CommandDefinition } from './command';

export const buildCommand: CommandDefinition = (program, finish) => {
  program
    .command('build')
    .description('render layer files outside a chart into manifests/ beside them')
    .argument('<file...>', 'YAML or EDN layer files')
    .addHelpText('after', examples('build nginx.edn echo.edn', 'build services/*.yaml'))
    .action((files: string[]) => finish(files.map(build).every(Boolean) ? EXIT.done : EXIT.failed));
};

function build(file: string): boolean {
  // A shell glob such as `build *.edn` also matches the settings file, which is not a resource.
  if (basename(file) === 'lighthouse.edn') {
    printNote(`Skipped ${file}, which holds settings`);
    return true;
  }
  try {
    const { path, warnings } = buildLooseFile(file);
    for (const warning of warnings) printWarning(warning, file);
    printNote(`Wrote ${relative('.', path)}`);
    return true;
  } catch (error) {
    printError(diagnosticOf(error), file);
    return false;
  }
}
