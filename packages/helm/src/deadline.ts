import { FunctionError } from '@nx-manifests/gotemplate';
import type { Context } from 'node:vm';

const MAX_SECONDS = 5;

let context: Context | undefined;

/**
 * Puts a time limit on a library call that cannot be cancelled. The timeout of a `vm` script is the only way
 * to interrupt such a call.
 */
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
