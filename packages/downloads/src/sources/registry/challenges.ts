/** One way to log in that a server offers in `WWW-Authenticate`. Names are in lower case. */
export interface Challenge {
  readonly scheme: string;
  readonly parameters: Map<string, string>;
}

/** A scheme, or a parameter with a quoted or bare value. */
const PART = /([^\s,="]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*)))?/g;

export function parseChallenges(header: string | readonly string[] = ''): Challenge[] {
  const challenges: Challenge[] = [];
  for (const [, name = '', quoted, bare] of String(header).matchAll(PART)) {
    const value = quoted?.replace(/\\(.)/g, '$1') ?? bare;
    if (value === undefined) challenges.push({ scheme: name.toLowerCase(), parameters: new Map() });
    else challenges.at(-1)?.parameters.set(name.toLowerCase(), value);
  }
  return challenges;
}
