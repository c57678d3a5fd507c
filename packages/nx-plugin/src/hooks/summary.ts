import { formatDiagnostic, type Code, type Diagnostic } from '@nx-manifests/core';

/** One entry for each code: its first finding, and how many there are. Several renders may share a finding. */
export function summariseWarnings(warnings: readonly Diagnostic[]): string {
  const byCode = new Map<Code, Map<string, Diagnostic>>();
  for (const warning of warnings) {
    const { code, message, location } = warning;
    const findings = byCode.get(code) ?? new Map<string, Diagnostic>();
    byCode.set(code, findings.set(`${location?.file}:${location?.line}:${message}`, warning));
  }
  const entries = [...byCode].map(([code, findings]) => {
    const all = [...findings.values()];
    const count = all.reduce((sum, { repeats = 0 }) => sum + 1 + repeats, 0);
    const { message, location, notes, severity = 'warning' } = all[0]!;
    const place = location && { file: location.file, line: location.line };
    const subject = `${severity} ${code}${count > 1 ? ` (first of ${count})` : ''}`;
    return formatDiagnostic({ code, message, location: place, notes }, subject);
  });
  return entries.join('\n');
}
