import { ProblemReporter, type Printer } from '@nx-manifests/core';
import type { Outcome } from '@nx-manifests/render';
import type { WatchOptions } from './watch';

const MAX_NAMED = 6;

/** Turns a watch's events into lines: a summary of the first pass, then one line for each render. */
export class WatchReporter {
  private readonly problems: ProblemReporter;
  private firstPass: { rendered: number; failed: number } | undefined = { rendered: 0, failed: 0 };

  constructor(private readonly printer: Printer) {
    this.problems = new ProblemReporter(printer);
  }

  report(event: Parameters<WatchOptions['onEvent']>[0]): void {
    const { printer, firstPass } = this;
    switch (event.kind) {
      case 'fault':
        return printer.printError(event.diagnostic);
      case 'warnings':
        return this.problems.report({ app: '', label: '', warnings: event.warnings });
      case 'removed':
        return printer.printNote(`${clock()} removed ${event.directory}`);
      case 'idle':
        this.problems.printWarnings();
        if (firstPass) {
          const failures = firstPass.failed > 0 ? `, ${firstPass.failed} failed` : '';
          printer.printNote(
            `${clock()} ${firstPass.rendered} rendered${failures}. Watching for changes; Ctrl-C stops.`,
          );
        }
        this.firstPass = undefined;
        return this.problems.forgetErrors();
      case 'rendered': {
        const { outcome, milliseconds, isFirst } = event;
        this.problems.report(outcome);
        if (isFirst && firstPass) {
          firstPass[outcome.error ? 'failed' : 'rendered']++;
          printer.showProgress?.(`${firstPass.rendered + firstPass.failed} ${outcome.label}`);
        } else if (!outcome.error) {
          printer.printNote(
            `${clock()} ${outcome.label}: ${describeChanges(outcome)} (${Math.ceil(milliseconds)} ms)`,
          );
        }
      }
    }
  }
}

/** The resources that a render added (+), changed (~) and removed (-), by their files' names. */
function describeChanges({ changes }: Outcome): string {
  const marked = (mark: string, names: readonly string[] = []): string[] =>
    names.map((name) => mark + name.replace(/\.yaml$/, ''));
  const all = [
    ...marked('+', changes?.added),
    ...marked('~', changes?.changed),
    ...marked('-', changes?.removed),
  ];
  const more = all.length > MAX_NAMED ? [`and ${all.length - MAX_NAMED} more`] : [];
  return [...all.slice(0, MAX_NAMED), ...more].join(' ') || 'no change';
}

function clock(): string {
  return new Date().toTimeString().slice(0, 8);
}
