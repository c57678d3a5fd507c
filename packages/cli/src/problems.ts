import { formatDiagnostic, type Outcome } from '@nx-manifests/workspace';
import { printError, printNote, printWarning } from './terminal';

/** Prints errors and warnings. One fault in a library reaches many renders, and is shown in full once. */
export class ProblemPrinter {
  private readonly shownWarnings = new Set<string>();
  private readonly firstWithError = new Map<string, string>();

  print({ app, label, warnings, error }: Pick<Outcome, 'app' | 'label' | 'warnings' | 'error'>): void {
    for (const warning of warnings) {
      // Which apps differ on every render matters even where one helper is the cause.
      const key = formatDiagnostic(warning, warning.code === 'unstable-output' ? app : undefined);
      if (!this.shownWarnings.has(key)) printWarning(warning, label);
      this.shownWarnings.add(key);
    }
    if (!error) return;
    const key = formatDiagnostic(error);
    const first = error.location && this.firstWithError.get(key);
    if (first) return printNote(`${label}: the same error as ${first}`);
    this.firstWithError.set(key, label);
    printError(error, label);
  }
}
