import { buildCommand } from './commands/build';
import { depsCommand } from './commands/deps';
import { diffCommand } from './commands/diff';
import { explainCommand } from './commands/explain';
import { listCommand } from './commands/list';
import { renderCommand } from './commands/render';
import { setCommand } from './commands/set';
import { templateCommand } from './commands/template';
import { validateCommand } from './commands/validate';
import { verifyCommand } from './commands/verify';
import { watchCommand } from './commands/watch';
import { runCommandLine } from './program';

void runCommandLine([
  renderCommand,
  validateCommand,
  listCommand,
  watchCommand,
  diffCommand,
  explainCommand,
  setCommand,
  templateCommand,
  buildCommand,
  depsCommand,
  verifyCommand,
]);
