import { isSystemError } from '@nx-manifests/workspace';
import { runCommand } from './program';

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on('error', (error) => {
  if (isSystemError(error, 'EPIPE')) process.exit();
  process.stderr.write(`error: cannot write to standard output: ${error.message}\n`);
  process.exit(1);
});

void runCommand(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
