import { DiagnosticError, type Code } from '@nx-manifests/core';

export function fault(code: Code, message: string, ...notes: string[]): DiagnosticError {
  return new DiagnosticError({ code, message, notes });
}

/**
 * The URL for a message. The user part and the query are left out, because they can hold passwords and
 * signatures.
 */
export function displayUrl({ protocol, host, pathname }: URL): string {
  return `${protocol}//${host}${pathname}`;
}
