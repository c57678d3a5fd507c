import { DiagnosticError, type Code } from '@nx-manifests/core';

export function fault(code: Code, message: string, ...notes: string[]): DiagnosticError {
  return new DiagnosticError({ code, message, notes });
}

/** For messages: passwords and signatures can stand in a URL's user part and query. */
export function displayUrl({ protocol, host, pathname }: URL): string {
  return `${protocol}//${host}${pathname}`;
}
