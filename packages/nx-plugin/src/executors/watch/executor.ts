import type { ExecutorContext } from '@nx/devkit';
import { diagnosticOfAny, formatDiagnostic, type Printer } from '@nx-manifests/core';
import { watchUntilInterrupted } from '@nx-manifests/watch';
import { projectsUnknownToNx } from '../open-workspace';

interface WatchExecutorOptions {
  readonly directory: string;
  readonly env?: readonly string[];
}

const printer: Printer = {
  printError: (diagnostic, subject = 'error') => console.error(formatDiagnostic(diagnostic, subject)),
  printWarning: (diagnostic, subject) => console.error(formatDiagnostic(diagnostic, `${subject}: warning`)),
  printNote: (line) => console.error(line),
};

export async function watchExecutor(
  { directory, env }: WatchExecutorOptions,
  context: ExecutorContext,
): Promise<{ success: boolean }> {
  // The leading dot keeps the folder from being taken for another app's name.
  const selection = { apps: [`./${directory}`], environments: env };
  try {
    await watchUntilInterrupted(context.root, { selection, leftOut: projectsUnknownToNx(context) }, printer);
    return { success: true };
  } catch (error) {
    printer.printError(diagnosticOfAny(error));
    return { success: false };
  }
}
