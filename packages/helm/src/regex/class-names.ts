/** Unicode's general categories, each with its long names in lower case and without separators. */
const CATEGORIES = `
  C other, Cc control cntrl, Cf format, Cn unassigned, Co privateuse, Cs surrogate,
  L letter, Lc casedletter, Ll lowercaseletter, Lm modifierletter, Lo otherletter, Lt titlecaseletter,
  Lu uppercaseletter, M mark combiningmark, Mc spacingmark, Me enclosingmark, Mn nonspacingmark,
  N number, Nd decimalnumber digit, Nl letternumber, No othernumber,
  P punctuation punct, Pc connectorpunctuation, Pd dashpunctuation, Pe closepunctuation,
  Pf finalpunctuation, Pi initialpunctuation, Po otherpunctuation, Ps openpunctuation,
  S symbol, Sc currencysymbol, Sk modifiersymbol, Sm mathsymbol, So othersymbol,
  Z separator, Zl lineseparator, Zp paragraphseparator, Zs spaceseparator`;

/** Quoted text and other escapes are matched only to be stepped over. */
const ESCAPE = /\\Q[^]*?(?:\\E|$)|\\([pP])(?:\{(\^?)([\w -]*)\}|([a-z]))|\\[^]/g;

/** Go ignores case and separators in the name of `\p{…}` and knows the long names; re2js does neither. */
export function withCanonicalClassNames(pattern: string): string {
  return pattern.replace(ESCAPE, (escape, kind?: string, negation = '', name?: string, letter = '') =>
    kind ? `\\${kind}{${negation}${canonicalName(name ?? letter)}}` : escape,
  );
}

function canonicalName(name: string): string {
  const bare = name.replace(/[-_ ]/g, '').toLowerCase();
  const entries = CATEGORIES.split(',').map((entry) => entry.trim().split(' '));
  return entries.find((names) => names.includes(bare))?.[0] ?? bare.charAt(0).toUpperCase() + bare.slice(1);
}
