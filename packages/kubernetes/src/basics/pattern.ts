import { memoize } from '@nx-manifests/core';
import type { RE2JS } from 're2js';

/** Compiles a regular expression as Go does. Returns `undefined` for one that Go refuses. */
export const goPattern = memoize((source: string): RE2JS | undefined => {
  const library = require('re2js') as typeof import('re2js');
  try {
    return library.RE2JS.compile(source);
  } catch {
    return undefined;
  }
});
