import { diagnosticOfAny, UsageError } from '@nx-manifests/core';
import { Command, CommanderError } from 'commander';
import { version } from '../../../package.json';
import { examples, EXIT, type CommandDefinition, type ExitStatus } from './commands/command';
import { printError } from './terminal/print';

/** Runs the command that the process's arguments name, and sets the exit status. */
export async function runCommandLine(commands: readonly CommandDefinition[]): Promise<void> {
  process.exitCode = await runCommand(commands, process.argv.slice(2));
}

/** Exits if no stream is in use. A normal exit would wait for V8's background compiler. */
export function exitAtOnce(): void {
  if (process.getActiveResourcesInfo().length === 0) process.exit();
}

async function runCommand(
  commands: readonly CommandDefinition[],
  args: readonly string[],
): Promise<ExitStatus> {
  let status: ExitStatus = EXIT.done;
  const program = new Command('nx-manifests')
    .description('Renders the Kubernetes manifests of every app and environment in a workspace.')
    .version(version)
    .exitOverride()
    .addHelpText('after', examples('render', 'render web --env prod --stdout', 'help render'));
  for (const define of commands) define(program, (result) => (status = result));

  try {
    await program.parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
    printError(diagnosticOfAny(error));
    return error instanceof UsageError ? EXIT.usage : EXIT.failed;
  }
}
