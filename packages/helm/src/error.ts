import { DiagnosticError } from '@nx-manifests/core';

/** A fault in a user's chart, values or flags. */
export class HelmError extends DiagnosticError {}
