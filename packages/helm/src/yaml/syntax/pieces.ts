import type { ByteString } from '@nx-manifests/gotemplate';
import { MAX_TEXT_PIECES } from '../../limits';

/**
 * Counts line breaks and escapes, and stops once the limit is exceeded. They are limited because the reader
 * creates an object for each one in a scalar.
 */
export function countPieces(bytes: ByteString): number {
  const mark = /\r\n?|[\n\\]|''|\xc2\x85|\xe2\x80[\xa8\xa9]/g;
  let count = 0;
  while (count <= MAX_TEXT_PIECES && mark.test(bytes)) count++;
  return count;
}
