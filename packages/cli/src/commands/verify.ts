import { counted, shortList } from '@nx-manifests/core';
import { verifyPlan, type Verification } from '@nx-manifests/inspect';
import { selectPlans, skippedWarnings } from '@nx-manifests/releases';
import { labelOf } from '@nx-manifests/workspace';
import { colorsFor, printError, printNote, printResult, printWarning, showProgress } from '../terminal/print';
import {
  environmentOption,
  examples,
  EXIT,
  openWorkspace,
  selectionOf,
  type CommandDefinition,
} from './command';

const LISTED_APPS = 5;

export const verifyCommand: CommandDefinition = (program, finish) => {
  program
    .command('verify')
    .description('render with the installed Helm too, and report any difference')
    .argument('[app...]', 'names or folders (default: all apps)')
    .addOption(environmentOption())
    .addHelpText('after', examples('verify', 'verify web --env prod'))
    .action(async (apps: string[], { env }: { env?: string[] }) => {
      const workspace = openWorkspace();
      const selection = selectionOf(workspace, apps, env);
      const plans = selectPlans(workspace, selection);
      const chartless: string[] = [];
      let agreeing = 0;
      const unchecked = new Map<string, Set<string>>();
      for (const [index, plan] of plans.entries()) {
        showProgress(`${index + 1}/${plans.length} ${labelOf(plan.release)}`);
        const verification = await verifyPlan(workspace, plan);
        if (verification.hasNoChart) chartless.push(plan.release.name);
        else if (report(labelOf(plan.release), verification)) agreeing++;
        for (const step of verification.unchecked)
          unchecked.set(step, (unchecked.get(step) ?? new Set()).add(plan.release.name));
      }
      for (const warning of skippedWarnings(workspace, selection)) printWarning(warning);
      const compared = plans.length - chartless.length;
      printNote(`${agreeing} of ${counted(compared, 'render')} agree with Helm.`);
      printNote(
        'Helm was handed a copy of each chart with its dependencies, and the values that nx-manifests merged.',
      );
      for (const [step, names] of unchecked)
        printNote(`Not checked: ${step}, in ${shortList([...names], LISTED_APPS)}.`);
      if (chartless.length > 0) {
        const names = shortList([...new Set(chartless)], LISTED_APPS);
        printNote(
          `Not checked: ${counted(chartless.length, 'render')} with no chart for Helm to render, in ${names}.`,
        );
      }
      finish(agreeing === compared ? EXIT.done : EXIT.failed);
    });
};

/** Prints the differences and errors. Returns true if there are none. */
function report(label: string, { differences, inputError, ourError, helmError }: Verification): boolean {
  if (inputError) printError(inputError, `${label}: not handed to Helm`);
  else if (ourError)
    printError(ourError, `${label}: ${helmError ? 'both engines refuse it' : 'only Helm renders it'}`);
  else if (helmError) printError(helmError, `${label}: only nx-manifests renders it`);

  const { bold, red, green } = colorsFor(process.stdout);
  for (const { resource, source, lines } of differences) {
    const hunks = lines.flatMap(({ line, ours, helms }) => [
      `  at line ${line}`,
      ...helms.map((text) => red(`    helm         | ${text}`)),
      ...ours.map((text) => green(`    nx-manifests | ${text}`)),
    ]);
    printResult(`${[bold(`${label}: ${resource} from ${source}`), ...hunks].join('\n')}\n`);
  }
  return !inputError && !ourError && !helmError && differences.length === 0;
}
