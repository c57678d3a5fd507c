// Scripts run `template` once for each chart, so it has a bundle of its own, which is a third of the size.
import { templateCommand } from './commands/template';
import { runCommandLine } from './program';

void runCommandLine([templateCommand]).then(() => {
  // With no stream in use, an orderly end would only wait for V8's background compiler.
  if (process.getActiveResourcesInfo().length === 0) process.exit();
});
