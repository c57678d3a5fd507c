import { diffWorkspace, type DiffReport } from '@nx-manifests/inspect';
import { Option } from 'commander';
import { formatHtml } from '../diff/html';
import { formatMarkdown } from '../diff/markdown';
import { differingPairs, failures, isPartial } from '../diff/summary';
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
  base: string;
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
    .requiredOption('--base <revision>', 'compare with the commit where HEAD left this git revision')
    .addOption(environmentOption())
    .addOption(new Option('--format <format>', 'how to print').choices(Object.keys(FORMATS)).default('text'))
    .option('--exit-code', 'exit with 1 if there are differences')
    .option('--download', 'fetch the remote charts that only the base needs')
    .addHelpText(
      'after',
      examples(
        'diff --base HEAD',
        'diff web --env prod --base main',
        'diff --base origin/main --format markdown > comment.md',
      ),
    )
    .action(async (apps: string[], flags: DiffFlags) => finish(await diff(apps, flags)));
};

async function diff(apps: readonly string[], flags: DiffFlags): Promise<ExitStatus> {
  const workspace = openWorkspace();
  const report = await untilInterrupted((signal) =>
    diffWorkspace(workspace, {
      ...selectionOf(workspace, apps, flags.env),
      base: flags.base,
      download: flags.download,
      signal,
      onProgress: (done, total, { app, environment }) =>
        showProgress(`${done + 1}/${total} ${app} (${environment})`),
    }),
  );
  printResult(FORMATS[flags.format](report));
  for (const warning of report.warnings) printWarning(warning);
  const errors = failures(report);
  for (const text of errors) printNote(text, 'red');
  const isRefused = errors.length > 0 || report.warnings.some(({ severity }) => severity);
  const mayDiffer = differingPairs(report).length > 0 || isPartial(report);
  return isRefused || (flags.exitCode && mayDiffer) ? EXIT.failed : EXIT.done;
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
