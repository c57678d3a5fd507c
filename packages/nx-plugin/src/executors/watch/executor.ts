import type { ExecutorContext } from '@nx/devkit';
import { diagnosticOfAny, formatDiagnostic, type Printer } from '@nx-manifests/core';
import { watchUntilInterrupted } from '@nx-manifests/watch';
import { appOf, overridesOf } from '../../plugin/render-options';
import { refuseUnknownOptions } from '../known-options';
import { projectsUnknownToNx } from '../open-workspace';
import { optionsByEnvironment } from '../render/target-options';
import schema from './schema.json';

interface WatchExecutorOptions {
  readonly directory?: string;
  readonly app?: string;
  readonly env?: readonly string[];
}

const printer: Printer = {
  printError: (diagnostic, subject = 'error') => console.error(formatDiagnostic(diagnostic, subject)),
  printWarning: (diagnostic, subject) => console.error(formatDiagnostic(diagnostic, `${subject}: warning`)),
  printNote: (line) => console.error(line),
};

export async function watchExecutor(
  options: WatchExecutorOptions,
  context: ExecutorContext,
): Promise<{ success: boolean }> {
  try {
    refuseUnknownOptions(options, schema);
    const selection = { apps: [appOf(options)], environments: options.env };
    const project = context.projectsConfigurations.projects[context.projectName ?? ''];
    const given = new Map(
      [...(project ? optionsByEnvironment(project) : [])].map(([environment, values]) => [
        environment,
        { overrides: overridesOf(context.root, values), strict: values.strict },
      ]),
    );
    await watchUntilInterrupted(
      context.root,
      { selection, given, leftOut: projectsUnknownToNx(context) },
      printer,
    );
    return { success: true };
  } catch (error) {
    printer.printError(diagnosticOfAny(error));
    return { success: false };
  }
}
