/** What a kind of name must look like. `wanted` completes "must be …". */
export interface NameRule {
  readonly accepts: (name: string) => boolean;
  readonly wanted: string;
}

function nameRule(pattern: RegExp, maxLength: number, characters: string): NameRule {
  return {
    accepts: (name) => name.length <= maxLength && pattern.test(name),
    wanted: `at most ${maxLength} ${characters}`,
  };
}

const ENDS = 'with a letter or digit at each end';

export const DNS_LABEL = nameRule(
  /^[a-z0-9]([-a-z0-9]*[a-z0-9])?$/,
  63,
  `lower-case letters, digits and '-', ${ENDS}`,
);

export const DNS_SUBDOMAIN = nameRule(
  /^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$/,
  253,
  `lower-case letters, digits, '-' and '.', ${ENDS}`,
);

export const LABEL_VALUE = nameRule(
  /^([A-Za-z0-9]([-\w.]*[A-Za-z0-9])?)?$/,
  63,
  `letters, digits, '-', '_' and '.', ${ENDS}`,
);

export const PORT_NAME = nameRule(
  /^(?=.*[a-z])[a-z0-9]+(-[a-z0-9]+)*$/,
  15,
  "lower-case letters, digits and inner single '-', with at least one letter",
);

export const DATA_KEY = nameRule(/^(?!\.$|\.\.)[-.\w]+$/, 253, "letters, digits, '-', '_' and '.'");

export const PATH_SEGMENT: NameRule = {
  accepts: (name) => !/^\.\.?$|[/%]/.test(name),
  wanted: "free of '/' and '%'",
};

/** The key of a label or an annotation. */
export const QUALIFIED_NAME: NameRule = {
  accepts(key) {
    const slash = key.indexOf('/');
    const name = key.slice(slash + 1);
    return (
      name !== '' && LABEL_VALUE.accepts(name) && (slash < 0 || DNS_SUBDOMAIN.accepts(key.slice(0, slash)))
    );
  },
  wanted: `${LABEL_VALUE.wanted}, after an optional prefix such as 'example.com/'`,
};
