import type { Diagnostic } from '@nx-manifests/core';

const MAX_OF_A_KIND = 5;

/** Each warning once, and only the first few of a kind, so that one render cannot flood the terminal. */
export function summarise(warnings: readonly Diagnostic[]): Diagnostic[] {
  const byCode = new Map<string, Map<string, Diagnostic>>();
  for (const warning of warnings) {
    const { code, message, location } = warning;
    const distinct = byCode.get(code) ?? new Map<string, Diagnostic>();
    byCode.set(code, distinct.set(`${location?.file}:${location?.line} ${message}`, warning));
  }
  return [...byCode.values()].flatMap((distinct) => {
    const all = [...distinct.values()];
    const counted = all.slice(MAX_OF_A_KIND).reduce((sum, { repeats = 0 }) => sum + repeats, 0);
    return firstFew(all, (warning) => warning, counted);
  });
}

/**
 * Makes a warning for each of the first few findings. The last warning says how many are left out, including
 * `unlisted` further ones.
 */
export function firstFew<Finding>(
  findings: readonly Finding[],
  describe: (finding: Finding) => Diagnostic,
  unlisted = 0,
): Diagnostic[] {
  const hidden = findings.length - MAX_OF_A_KIND + unlisted;
  return findings
    .slice(0, MAX_OF_A_KIND)
    .map(describe)
    .map((warning, index) =>
      hidden > 0 && index === MAX_OF_A_KIND - 1
        ? { ...warning, repeats: hidden + (warning.repeats ?? 0) }
        : warning,
    );
}
