import type { Diagnostic } from '@nx-manifests/helm';
import { formatDiagnostic } from './format-diagnostic';
import type { Outcome } from './render-pair';

/** How the command or the plugin shows things. */
export interface Printer {
  printError(diagnostic: Diagnostic, subject?: string): void;
  printWarning(diagnostic: Diagnostic, subject?: string): void;
  printNote(line: string): void;
  showProgress?(text: string): void;
}

/** One fault in a library reaches many renders. This shows it in full once. */
export class ProblemReporter {
  private readonly shownWarnings = new Set<string>();
  private readonly firstWithError = new Map<string, string>();

  constructor(private readonly printer: Printer) {}

  report({ app, label, warnings, error }: Pick<Outcome, 'app' | 'label' | 'warnings' | 'error'>): void {
    for (const warning of warnings) {
      // Which apps differ on every render matters even where one helper is the cause.
      const key = formatDiagnostic(warning, warning.code === 'unstable-output' ? app : undefined);
      if (!this.shownWarnings.has(key)) this.printer.printWarning(warning, label);
      this.shownWarnings.add(key);
    }
    if (!error) return;
    const key = formatDiagnostic({ ...error, trail: [], notes: error.trail?.length ? [] : error.notes });
    const first = error.location && this.firstWithError.get(key);
    if (first) return this.printer.printNote(`${label}: ${error.message.split('\n')[0]} (as in ${first})`);
    this.firstWithError.set(key, label);
    this.printer.printError(error, label);
  }

  /** Errors are shown in full again from here on. Warnings are not repeated. */
  forgetErrors(): void {
    this.firstWithError.clear();
  }
}
