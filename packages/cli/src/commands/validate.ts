import { formatWarning, unlessFaulty } from '@nx-manifests/core';
import { causesOf, describeCause, summaryOf, tryGit, validatePlans } from '@nx-manifests/inspect';
import { commandWarnings, selectPlans } from '@nx-manifests/releases';
import { labelOf } from '@nx-manifests/workspace';
import { Option } from 'commander';
import { colorsFor, printError, printNote, printResult, printWarning, showProgress } from '../terminal/print';
import { printableLines } from '../terminal/printable';
import { githubAnnotations } from '../validate/github';
import { jsonReport } from '../validate/json';
import {
  environmentOption,
  examples,
  EXIT,
  openWorkspace,
  selectionOf,
  type CommandDefinition,
  type ExitStatus,
} from './command';

interface ValidateFlags {
  env?: string[];
  format: 'text' | 'json' | 'github';
  strict?: boolean;
}

export const validateCommand: CommandDefinition = (program, finish) => {
  program
    .command('validate')
    .description('check the rendered resources and the values, offline')
    .argument('[app...]', 'names or folders (default: all apps)')
    .addOption(environmentOption())
    .addOption(
      new Option('--format <format>', 'how to print the findings')
        .choices(['text', 'json', 'github'])
        .default('text'),
    )
    .option('--strict', 'make warnings fail')
    .addHelpText('after', examples('validate', 'validate web --env prod', 'validate --format github'))
    .action((apps: string[], flags: ValidateFlags) => finish(validate(apps, flags)));
};

function validate(apps: readonly string[], { env, format, strict }: ValidateFlags): ExitStatus {
  const workspace = openWorkspace();
  if (workspace.projects.length === 0 && workspace.settings.releases.length === 0) {
    printError({ code: 'no-projects', message: `there are no apps in ${workspace.root}` });
    return EXIT.failed;
  }
  const selection = selectionOf(workspace, apps, env);
  const plans = selectPlans(workspace, selection);
  // A file that no render reads, or a release that is skipped, has not been validated either.
  const passedOver = commandWarnings(workspace, selection, {});
  for (const warning of passedOver) printWarning(warning);
  const validations = validatePlans(workspace, plans, {
    onProgress: ({ release }, done) => showProgress(`${done}/${plans.length} ${labelOf(release)}`),
  });
  const causes = causesOf(validations);

  if (format === 'json') printResult(jsonReport(validations, causes));
  else if (format === 'github') {
    const prefix = unlessFaulty(() => tryGit(workspace.root, ['rev-parse', '--show-prefix']).output);
    printResult(githubAnnotations(causes, prefix ?? ''));
  } else {
    for (const { diagnostic, label } of causes.map(describeCause)) {
      const paint = colorsFor(process.stdout)[diagnostic.severity ? 'red' : 'yellow'];
      printResult(`${printableLines(formatWarning(diagnostic, label)).replace(/^.*/, paint)}\n`);
    }
  }
  for (const line of summaryOf(validations, causes)) printNote(line);
  const all = [...passedOver, ...causes.map(({ finding }) => finding)];
  return all.some(({ severity }) => strict || severity) ? EXIT.failed : EXIT.done;
}
