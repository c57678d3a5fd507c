import { getSystemErrorMap } from 'node:util';
import type { Diagnostic } from './diagnostic';

/** A fault in the user's files or request, as opposed to a bug of ours. */
export class DiagnosticError extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

/** A request that names something the workspace lacks, or is otherwise malformed. */
export class UsageError extends DiagnosticError {}

/**
 * The diagnostic to show for a fault in the user's input. Any other error is a bug in this program, and is
 * thrown again.
 */
export function diagnosticOf(error: unknown): Diagnostic {
  if (error instanceof DiagnosticError) return error.diagnostic;
  if (isSystemError(error)) {
    const cause = getSystemErrorMap().get(error.errno ?? 0)?.[1] ?? 'failed';
    const subject = error.path ? `${error.syscall} ${error.path}` : error.syscall;
    return { code: 'system', message: `cannot ${subject}: ${cause} (${error.code})` };
  }
  throw error;
}

/** Like `diagnosticOf`, but it also describes a bug in this program. Use it where other work must go on. */
export function diagnosticOfAny(error: unknown): Diagnostic {
  try {
    return diagnosticOf(error);
  } catch {
    const [message = '', ...stack] = String((error as Error | undefined)?.stack ?? error).split('\n');
    const notes = ['this is a bug in nx-manifests; please report it with these lines:', ...stack];
    return { code: 'internal', message: `internal error: ${message}`, notes };
  }
}

/**
 * Returns `undefined` if `read` finds a fault in the user's files. Use it only where a later step finds the
 * same fault and reports it.
 */
export function unlessFaulty<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    diagnosticOf(error);
    return undefined;
  }
}

export function isSystemError(error: unknown, ...codes: string[]): error is NodeJS.ErrnoException {
  const { code, syscall } = (error ?? {}) as NodeJS.ErrnoException;
  return code !== undefined && syscall !== undefined && (codes.length === 0 || codes.includes(code));
}
