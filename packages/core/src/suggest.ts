/** The known name that `word` most likely misspells, if any is near. Case does not count. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  const { distance } = require('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const tolerance = Math.min(word.length - 1, Math.max(2, word.length / 3));
  let best: { name: string; cost: number } | undefined;
  for (const name of known) {
    const cost = distance(word.toLowerCase(), name.toLowerCase());
    if (name !== word && cost <= tolerance && cost < (best?.cost ?? Infinity)) best = { name, cost };
  }
  return best?.name;
}

/** A note that offers the nearest known name, if there is one. */
export function suggest(word: string, known: Iterable<string>): string[] {
  const guess = nearest(word, known);
  return guess === undefined ? [] : [`did you mean '${guess}'?`];
}

/** Notes for an unknown name: the nearest known one, then all of them. */
export function knownNamesNotes(word: string, plural: string, known: readonly string[]): string[] {
  const list = known.length > 0 ? `known ${plural}: ${known.join(', ')}` : `there are no ${plural}`;
  return [...suggest(word, known), list];
}
