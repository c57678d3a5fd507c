import type { ByteString } from '@nx-manifests/gotemplate';
import { trimSpace } from '../../functions/text/trim';

/**
 * Splits text at the lines that start with `---`. Like Helm, it does so before any YAML is parsed. A marker
 * also consumes the line break after it, so a second marker on the next line stays in the document.
 */
export function splitDocuments(text: ByteString): ByteString[] {
  return trimSpace(text)
    .split(/(?:^|\n)---[\t\n\f\r ]*/)
    .filter((part) => part !== '')
    .map(trimSpace);
}
