export function escapeGlob(path: string): string {
  return path.replace(/[\\*?[\]{}()!+@|,]/g, '\\$&');
}

/** A glob below a literal folder. */
export function globIn(directory: string, pattern: string): string {
  return directory === '.' ? pattern : `${escapeGlob(directory)}/${pattern}`;
}

/**
 * Matches any name but `word`. Written `!(word)`, `nx affected` would apply the negation to all of a
 * task's globs, and picomatch would also refuse names that only start with the word.
 */
export function anyNameBut(word: string): string {
  const others = [...word].flatMap((letter, index) => {
    const start = word.slice(0, index);
    return [...(start ? [start] : []), `${start}[^${letter}]*`];
  });
  return `{${[...others, `${word}?*`].join(',')}}`;
}

export function globMatcher(globs: readonly string[]): (path: string) => boolean {
  // An empty glob matches nothing, and picomatch throws for one.
  const patterns = globs.filter((glob) => glob !== '');
  if (patterns.length === 0) return () => false;
  const picomatch = require('picomatch') as typeof import('picomatch');
  return picomatch(patterns, { dot: true });
}

/** Applies `["*", "!debug"]`: the last pattern that matches decides. Only negations mean all but those. */
export function nameSelector(patterns: readonly string[]): (name: string) => boolean {
  const rules = patterns.map((pattern) => ({
    selects: !pattern.startsWith('!'),
    matches: globMatcher([pattern.replace(/^!/, '')]),
  }));
  const byDefault = rules.length > 0 && rules.every((rule) => !rule.selects);
  return (name) => rules.findLast((rule) => rule.matches(name))?.selects ?? byDefault;
}
