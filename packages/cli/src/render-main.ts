// A short `render` spends a third of its time on loading, so it has a bundle without the other commands.
import { renderCommand } from './commands/render';
import { exitAtOnce, runCommandLine } from './program';

void runCommandLine([renderCommand]).then(exitAtOnce);
