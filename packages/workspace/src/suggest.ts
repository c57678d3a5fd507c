/** The candidate that `word` most likely misspells, if any is near. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const { distance } = require('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const ranked = candidates
    .map((candidate) => ({ candidate, cost: distance(word.toLowerCase(), candidate.toLowerCase()) }))
    .sort((a, b) => a.cost - b.cost);
  const best = ranked[0];
  return best && best.cost <= Math.max(2, word.length / 3) ? best.candidate : undefined;
}

/** Notes for an unknown name: the nearest known one, then all of them. */
export function knownNamesNotes(word: string, plural: string, known: readonly string[]): string[] {
  const guess = nearest(word, known);
  const list = known.length > 0 ? `known ${plural}: ${known.join(', ')}` : `there are no ${plural}`;
  return guess ? [`did you mean '${guess}'?`, list] : [list];
}
