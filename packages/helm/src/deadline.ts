import { FunctionError } from '@nx-manifests/gotemplate';
import type { Context } from 'node:vm';

const MAX_SECONDS = 5;

let context: Context | undefined;

/** For a library's work that can take very long and cannot be told to stop. Only a script's timeout interrupts it. */
export function withDeadline<Result>(work: () => Result): Result {
  const { createContext, runInContext } = require('node:vm') as typeof import('node:vm');
  context ??= createContext();
  context['work'] = work;
  try {
    return runInContext('work()', context, { timeout: MAX_SECONDS * 1000 }) as Result;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new FunctionError(`it took more than the limit of ${MAX_SECONDS} seconds`);
  }
}
