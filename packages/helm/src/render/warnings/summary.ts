import type { Diagnostic } from '../../error';

export const MAX_OF_A_KIND = 5;

/** Each warning once, and only the first few of a kind, so that one render cannot flood the terminal. */
export function summarise(warnings: readonly Diagnostic[]): Diagnostic[] {
  const byCode = new Map<string, Map<string, Diagnostic>>();
  for (const warning of warnings) {
    const { code, message, location } = warning;
    const distinct = byCode.get(code) ?? new Map<string, Diagnostic>();
    byCode.set(code, distinct.set(`${location?.file}:${location?.line} ${message}`, warning));
  }
  return [...byCode.values()].flatMap((distinct) => {
    const hidden = distinct.size - MAX_OF_A_KIND;
    return [...distinct.values()]
      .slice(0, MAX_OF_A_KIND)
      .map((warning, index) =>
        hidden > 0 && index === MAX_OF_A_KIND - 1 ? { ...warning, repeats: hidden } : warning,
      );
  });
}
