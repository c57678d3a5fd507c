import { counted, duration, ProblemReporter } from '@nx-manifests/core';
import {
  commandWarnings,
  deployerHints,
  findLeftovers,
  selectReleases,
  tidyOutput,
  unreadLayersWarnings,
  type Selection,
} from '@nx-manifests/releases';
import { hasChanges, renderJobs, type Outcome } from '@nx-manifests/render';
import type { Workspace } from '@nx-manifests/workspace';
import { Option } from 'commander';
import { printError, printNote, printResult, printWarning, showProgress } from '../terminal/print';
import {
  addValueOptions,
  environmentOption,
  examples,
  EXIT,
  openWorkspace,
  overridesOf,
  selectionOf,
  type CommandDefinition,
  type ExitStatus,
  type ValueFlags,
} from './command';

interface RenderFlags extends ValueFlags {
  env?: string[];
  stdout?: boolean;
  check?: boolean;
  strict?: boolean;
  allWarnings?: boolean;
}

export const renderCommand: CommandDefinition = (program, finish) => {
  const command = program
    .command('render')
    .description('render apps into the output folder')
    .argument('[app...]', 'names or folders (default: all apps)')
    .addOption(environmentOption());
  addValueOptions(command)
    .addOption(new Option('--stdout', 'print the resources, and write nothing').conflicts('check'))
    .option('--check', 'write nothing, and fail if the output on disk is out of date')
    .option('--strict', 'make warnings fail')
    .option('--all-warnings', 'list each warning, not one entry for each code')
    .addHelpText(
      'after',
      examples(
        'render',
        'render web --env prod --set image.tag=1.4.2',
        'render web -e dev --stdout | kubectl apply -f -',
        'render --check',
      ),
    )
    .action(async (apps: string[], flags: RenderFlags) => finish(await render(apps, flags)));
};

async function render(apps: readonly string[], flags: RenderFlags): Promise<ExitStatus> {
  const workspace = openWorkspace();
  for (const hint of apps.length === 0 ? deployerHints(workspace) : []) printNote(hint);
  if (workspace.projects.length === 0 && workspace.settings.releases.length === 0) {
    const notes = [
      'an app is a folder with a Chart.yaml, or with an nx-manifests.yaml that names a chart',
      ...unreadLayersWarnings(workspace).map(({ message, notes }) => `${message}: ${notes?.join()}`),
    ];
    printError({ code: 'no-projects', message: `there are no apps in ${workspace.root}`, notes });
    return EXIT.failed;
  }
  const selection = selectionOf(workspace, apps, flags.env);
  const releases = selectReleases(workspace, selection);
  const mode = flags.stdout ? 'return' : flags.check ? 'check' : 'write';
  const overrides = overridesOf(workspace, flags);
  const warnings = commandWarnings(workspace, selection, overrides);
  const options = { mode, overrides, strict: flags.strict, workspaceWarnings: warnings } as const;

  const problems = new ProblemReporter({ printError, printNote, printWarning });
  const brokenLibraries = workspace.projects.filter(
    ({ kind, fault }) =>
      apps.length === 0 && kind === 'library' && fault && workspace.settings.releases.length === 0,
  );
  for (const { name, directory, fault } of brokenLibraries) {
    problems.report({ app: name, label: directory, warnings: [], error: fault });
  }
  problems.report({ app: '', label: '', warnings });
  const outcomes: Outcome[] = [];
  const jobs = releases.map((release) => ({ release, options }));
  for await (const [, outcome] of renderJobs(workspace, jobs)) {
    outcomes.push(outcome);
    problems.report(outcome);
    showProgress(`${outcomes.length}/${releases.length} ${outcome.label}`);
  }
  problems.printWarnings(flags.allWarnings);

  const failures = outcomes.filter(({ error }) => error).length;
  let succeeded =
    failures + brokenLibraries.length === 0 && !warnings.some(({ severity }) => flags.strict || severity);
  // Print nothing after a failure: `kubectl apply --prune` would delete the resources that are missing.
  if (mode === 'return' && succeeded) printResources(outcomes);
  if (mode === 'check') succeeded = reportOutdated(workspace, selection, outcomes) && succeeded;
  if (mode === 'write') reportWritten(workspace, selection, outcomes);
  if (failures > 0) printNote(`${failures} of ${counted(outcomes.length, 'render')} failed.`);
  return succeeded ? EXIT.done : EXIT.failed;
}

function printResources(outcomes: readonly Outcome[]): void {
  for (const { files = [] } of outcomes) {
    printResult([...files.values()].map((text) => `---\n${text}`).join(''), 'latin1');
  }
}

/** Lists what a render would change. Returns true if the output is up to date. */
function reportOutdated(workspace: Workspace, selection: Selection, outcomes: readonly Outcome[]): boolean {
  const lines = (state: string, directory: string, names: readonly string[] = []): string[] =>
    names.map((name) => `${state.padEnd(9)}${directory}/${name}\n`);
  const outdated = [
    ...outcomes.flatMap(({ outputDirectory, changes }) => [
      ...lines('missing', outputDirectory, changes?.added),
      ...lines('differs', outputDirectory, changes?.changed),
      ...lines('extra', outputDirectory, changes?.removed),
    ]),
    ...findLeftovers(workspace, selection).flatMap(({ directory, files }) =>
      lines('extra', directory, files),
    ),
  ];
  printResult(outdated.join(''));
  if (outdated.length > 0)
    printNote(`${counted(outdated.length, 'file')} out of date. Run nx-manifests render.`);
  else if (!outcomes.some(({ error }) => error)) printNote(`${workspace.settings.output} is up to date.`);
  return outdated.length === 0;
}

function reportWritten(workspace: Workspace, selection: Selection, outcomes: readonly Outcome[]): void {
  for (const directory of tidyOutput(workspace, selection)) printNote(`Removed ${directory}`);
  const rendered = outcomes.filter(({ error }) => !error);
  if (rendered.length === 0 && outcomes.length > 0) return;
  const resources = rendered.reduce((sum, { resourceCount }) => sum + resourceCount, 0);
  const apps = new Set(rendered.map(({ app }) => app)).size;
  const environments = new Set(rendered.map(({ environment }) => environment)).size;
  const changed = rendered.filter(({ changes }) => changes && hasChanges(changes)).length;
  printNote(
    `Rendered ${counted(resources, 'resource')} of ${counted(apps, 'app')} in ${counted(environments, 'environment')} ` +
      `to ${workspace.settings.output} (${counted(changed, 'folder')} changed, ${duration(performance.now())}).`,
  );
}
