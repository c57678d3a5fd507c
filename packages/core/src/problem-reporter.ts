import type { Diagnostic } from './diagnostic';
import { formatDiagnostic } from './format-diagnostic';
import { WarningSummary } from './warning-summary';

/** How the command or the plugin shows things. */
export interface Printer {
  printError(diagnostic: Diagnostic, subject?: string): void;
  printWarning(diagnostic: Diagnostic, subject?: string): void;
  printNote(line: string): void;
  showProgress?(text: string): void;
}

/** What went wrong in one render. */
interface Problems {
  readonly app: string;
  readonly label: string;
  readonly warnings: readonly Diagnostic[];
  readonly error?: Diagnostic;
}

/** One fault in a library reaches many renders. This shows it in full once. */
export class ProblemReporter {
  private readonly warnings = new WarningSummary();
  private readonly firstWithError = new Map<string, string>();

  constructor(private readonly printer: Printer) {}

  report({ app, label, warnings, error }: Problems): void {
    for (const warning of warnings) this.warnings.add(warning, label, app);
    if (!error) return;
    // A warning that the settings make an error is still one entry, however many renders it fails.
    if (error.severity) return this.warnings.add(error, label, app);
    const key = formatDiagnostic({ ...error, trail: [], notes: error.trail?.length ? [] : error.notes });
    const first = error.location && this.firstWithError.get(key);
    if (first) return this.printer.printNote(`${label}: ${error.message.split('\n')[0]} (as in ${first})`);
    this.firstWithError.set(key, label);
    this.printer.printError(error, label);
  }

  /** Prints the warnings that have come since the last call: one entry for each code, or with `listsAll` each one. */
  printWarnings(listsAll = false): void {
    for (const { warning, label } of this.warnings.take(listsAll)) this.printer.printWarning(warning, label);
  }

  /** Errors are shown in full again from here on. Warnings are not repeated. */
  forgetErrors(): void {
    this.firstWithError.clear();
  }
}
