import type { Printer } from '@nx-manifests/core';
import { WatchReporter } from './reporter';
import { watchWorkspace, type WatchOptions } from './watch';

/** Watches, and tells the printer of each render, until the process is asked to stop. */
export function watchUntilInterrupted(
  root: string,
  options: Omit<WatchOptions, 'signal' | 'onEvent'>,
  printer: Printer,
): Promise<void> {
  const abort = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => abort.abort());
  const reporter = new WatchReporter(printer);
  return watchWorkspace(root, {
    ...options,
    signal: abort.signal,
    onEvent: (event) => reporter.report(event),
  });
}
