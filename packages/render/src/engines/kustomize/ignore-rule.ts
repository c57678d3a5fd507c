import { shellPattern } from '@nx-manifests/helm';

/** One line of a `.sourceignore`, or of a source's `ignore`. */
export interface IgnoreRule {
  /** The line starts with `!`. */
  readonly keeps: boolean;
  /** Whether it names the file or a folder above it. `steps` lead there from the folder that the rule is for. */
  readonly matches: (steps: readonly string[]) => boolean;
}

/** The lines look like git's, but Flux matches them in its own way, which no library follows. */
export function ignoreRulesIn(text: string): IgnoreRule[] {
  return text
    .split(/\r?\n/)
    .filter((line) => !line.startsWith('#') && line.trim() !== '')
    .map((line) => {
      const pattern = line.replace(/^!/, '');
      const matches = matcherOf(pattern.endsWith('\\ ') ? pattern : pattern.replace(/ +$/, ''));
      return { keeps: line.startsWith('!'), matches };
    });
}

function matcherOf(pattern: string): IgnoreRule['matches'] {
  const wantsFolder = pattern.endsWith('/');
  const parts = pattern.replace(/\/$/, '').split('/');
  const tests = parts.map((part) => shellPattern(part) ?? ((): boolean => false));
  if (parts.length === 1) return (steps) => (wantsFolder ? steps.slice(0, -1) : steps).some(tests[0]!);
  if (parts.some((part) => part !== '**' && part.includes('**'))) return () => false;
  return (steps) => {
    let taken = 0;
    for (const [index, part] of parts.entries()) {
      if (part === '' || part === '**') continue;
      // After `**`, only the first step that fits is tried.
      const isFree = parts[index - 1] === '**';
      const found = steps.slice(taken, isFree ? undefined : taken + 1).findIndex(tests[index]!);
      if (found < 0) return false;
      taken += found + 1;
    }
    return taken > 0 && !(wantsFolder && taken === steps.length);
  };
}
