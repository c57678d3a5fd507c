// Scripts run `template` once for each chart, so it has a bundle of its own, which is a third of the size.
import { templateCommand } from './commands/template';
import { exitAtOnce, runCommandLine } from './program';

void runCommandLine([templateCommand]).then(exitAtOnce);
