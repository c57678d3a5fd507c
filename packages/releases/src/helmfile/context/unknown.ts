// One `exec` or missing variable must not stop a whole helmfile. So it gives a placeholder, which travels through
// templates and YAML as text, and stops only the releases that it reaches.
import { DiagnosticError, type Diagnostic } from '@nx-manifests/core';

/** What cannot be rendered faithfully. The message follows "skipped, because". */
export class Skip extends Error {}

const PREFIX = 'nxmanifestsunknown';
const PLACEHOLDER = new RegExp(`${PREFIX}([\\da-f]+)z`);

/** Stands for a value that is not known: for a reason to skip, or for a fault. */
export function placeholderFor(cause: string | Diagnostic): string {
  return `${PREFIX}${Buffer.from(JSON.stringify(cause)).toString('hex')}z`;
}

export function placeholderIn(value: unknown): string | undefined {
  return typeof value === 'string' && value.includes(PREFIX) ? PLACEHOLDER.exec(value)?.[0] : undefined;
}

/** Gives the value back, unless it is text with a placeholder in it: then it throws the cause. */
export function known<T>(value: T): T {
  const placeholder = placeholderIn(value);
  if (!placeholder) return value;
  const cause = JSON.parse(Buffer.from(placeholder.slice(PREFIX.length, -1), 'hex').toString()) as
    string | Diagnostic;
  throw typeof cause === 'string' ? new Skip(cause) : new DiagnosticError(cause);
}
