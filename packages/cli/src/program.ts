import { diagnosticOfAny, UsageError } from '@nx-manifests/workspace';
import { Command, CommanderError } from 'commander';
import { version } from '../../../package.json';
import { EXIT, examples, type CommandDefinition, type ExitStatus } from './command';
import { buildCommand } from './commands/build';
import { depsCommand } from './commands/deps';
import { diffCommand } from './commands/diff';
import { explainCommand } from './commands/explain';
import { listCommand } from './commands/list';
import { renderCommand } from './commands/render';
import { templateCommand } from './commands/template';
import { verifyCommand } from './commands/verify';
import { watchCommand } from './commands/watch';
import { printError } from './terminal';

const COMMANDS: readonly CommandDefinition[] = [
  renderCommand,
  listCommand,
  watchCommand,
  diffCommand,
  explainCommand,
  templateCommand,
  buildCommand,
  depsCommand,
  verifyCommand,
];

export async function runCommand(args: readonly string[]): Promise<ExitStatus> {
  let status: ExitStatus = EXIT.done;
  const program = new Command('nx-manifests')
    .description('Renders the Kubernetes manifests of every app and environment in a workspace.')
    .version(version)
    .exitOverride()
    .addHelpText('after', examples('render', 'render web --env prod --stdout', 'help render'));
  for (const define of COMMANDS) define(program, (result) => (status = result));

  try {
    await program.parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
    printError(diagnosticOfAny(error));
    return error instanceof UsageError ? EXIT.usage : EXIT.failed;
  }
}
