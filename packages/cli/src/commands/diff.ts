import { UsageError } from '@nx-manifests/core';
import { diffEnvironments, diffWorkspace, type DiffOptions, type DiffReport } from '@nx-manifests/inspect';
import { Option } from 'commander';
import { formatHtml } from '../diff/html';
import { formatMarkdown } from '../diff/markdown';
import { changedNames, differingPairs, failures, isPartial, skipNotes } from '../diff/summary';
import { formatText } from '../diff/text';
import { colorsFor, printNote, printResult, printWarning, showProgress } from '../terminal/print';
import { printableLines } from '../terminal/printable';
import {
  environmentOption,
  examples,
  EXIT,
  openWorkspace,
  selectionOf,
  type CommandDefinition,
  type ExitStatus,
} from './command';

const FORMATS = {
  text: (report: DiffReport) =>
    formatText(report, colorsFor(process.stdout), process.stdout.columns || undefined),
  markdown: formatMarkdown,
  html: formatHtml,
  json: (report: DiffReport) => `${printableLines(JSON.stringify(report, undefined, 2))}\n`,
};

interface DiffFlags {
  base?: string;
  between?: string[];
  nameOnly?: boolean;
  format: keyof typeof FORMATS;
  env?: string[];
  exitCode?: boolean;
  download?: boolean;
}

export const diffCommand: CommandDefinition = (program, finish) => {
  program
    .command('diff')
    .description('show what the work tree changes in the rendered resources')
    .argument('[app...]', 'names or folders (default: all apps)')
    .option('--base <revision>', 'compare with the commit where HEAD left this git revision')
    .addOption(
      new Option('--between <env...>', 'compare two environments of the work tree').conflicts([
        'base',
        'env',
        'download',
      ]),
    )
    .addOption(environmentOption())
    .addOption(new Option('--format <format>', 'how to print').choices(Object.keys(FORMATS)).default('text'))
    .addOption(
      new Option('--name-only', 'print only <env>/<app> for each pair that differs').conflicts('format'),
    )
    .option('--exit-code', 'exit with 1 if there are differences')
    .option('--download', 'fetch the remote charts that only the base needs')
    .addHelpText(
      'after',
      examples(
        'diff --base HEAD',
        'diff web --env prod --base main',
        'diff --base origin/main --format markdown > comment.md',
        'diff --base origin/main --name-only',
        'diff web --between staging prod',
      ),
    )
    .action(async (apps: string[], flags: DiffFlags) => finish(await diff(apps, flags)));
};

async function diff(apps: readonly string[], flags: DiffFlags): Promise<ExitStatus> {
  const report = await untilInterrupted((signal) => compare(apps, flags, signal));
  const errors = failures(report);
  // A pair that fails only at the base is listed, so the list is still complete.
  const hasFailed =
    flags.nameOnly && !report.between
      ? report.pairs.some((pair) => pair.errors.some(({ side }) => side === 'work tree'))
      : errors.length > 0;
  // A list that may lack a pair would leave that pair undeployed.
  const isIncomplete = !!flags.nameOnly && isPartial(report);
  const isRefused = hasFailed || isIncomplete || report.warnings.some(({ severity }) => severity);
  if (flags.nameOnly) printNames(report, isRefused);
  else printResult(FORMATS[flags.format](report));
  for (const warning of report.warnings) printWarning(warning);
  for (const text of errors) printNote(text, 'red');
  if (isIncomplete) printNote('No names are printed, since the list could be incomplete.', 'red');
  const mayDiffer = differingPairs(report).length > 0 || isPartial(report);
  return isRefused || (flags.exitCode && mayDiffer) ? EXIT.failed : EXIT.done;
}

function compare(apps: readonly string[], flags: DiffFlags, signal: AbortSignal): Promise<DiffReport> {
  const { base, between: [from, to, ...moreApps] = [], env, download } = flags;
  const onProgress: DiffOptions['onProgress'] = (done, total, { app, environment }) =>
    showProgress(`${done + 1}/${total} ${app} (${environment})`);
  if (base !== undefined) {
    const workspace = openWorkspace();
    return diffWorkspace(workspace, {
      ...selectionOf(workspace, apps, env),
      base,
      download,
      signal,
      onProgress,
    });
  }
  if (from === undefined || to === undefined) {
    const message =
      from === undefined
        ? 'give --base <revision>, or --between <env> <env>'
        : '--between takes two environments';
    throw new UsageError({ code: 'usage', message });
  }
  const workspace = openWorkspace();
  const { apps: selected } = selectionOf(workspace, [...apps, ...moreApps]);
  return diffEnvironments(workspace, { apps: selected, between: [from, to], signal, onProgress });
}

/** Prints no name after a failure: a script would take an incomplete list for the whole. */
function printNames(report: DiffReport, isRefused: boolean): void {
  if (!isRefused)
    printResult(
      changedNames(report)
        .map((name) => `${name}\n`)
        .join(''),
    );
  for (const note of skipNotes(report)) printNote(note);
}

/** Delays an exit on a signal until `work` has removed its copy of the base, which may hold secrets. */
async function untilInterrupted<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  const abort = (signal: NodeJS.Signals): void => controller.abort(signal);
  for (const signal of signals) process.once(signal, abort);
  try {
    return await work(controller.signal);
  } finally {
    for (const signal of signals) process.off(signal, abort);
    if (controller.signal.aborted) {
      printNote('Interrupted.');
      process.kill(process.pid, controller.signal.reason as NodeJS.Signals);
    }
  }
}
