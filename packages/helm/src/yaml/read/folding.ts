import type { ByteString } from '@nx-manifests/gotemplate';
import { restoreBreaks } from './encoding';

const ONE_BREAK = /^[ \t]*\n[ \t]*$/;

/** The line breaks in a stretch of white space. */
export function breaksIn(space: string): ByteString {
  return space === '\n' || space === '' ? space : restoreBreaks(space.replace(/[ \t]+/g, ''));
}

/**
 * Folds the white space between two words on different lines. One line break becomes a space. Of several line
 * breaks, the first is dropped.
 */
export function fold(space: string): ByteString {
  if (ONE_BREAK.test(space)) return ' ';
  const breaks = breaksIn(space);
  return breaks.startsWith('\n') ? breaks.slice(1) : breaks;
}
