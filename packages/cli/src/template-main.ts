// Scripts run `template` once for each chart, so it has a bundle of its own, which is a third of the size.
import { templateCommand } from './commands/template';
import { runCommandLine } from './program';

void runCommandLine([templateCommand]).then(() => {
  // Exit at once if no stream is in use. A normal exit would wait for V8's background compiler.
  if (process.getActiveResourcesInfo().length === 0) process.exit();
});
