import type { ByteString } from '@nx-manifests/gotemplate';
import { trimSpace } from '../../functions/text/trim';

/**
 * Cuts text at the lines that start with `---`, as Helm does: by the text alone, before any YAML is read.
 * A marker takes the line break after it along, so a second marker right behind it stays in its document.
 */
export function splitDocuments(text: ByteString): ByteString[] {
  return trimSpace(text)
    .split(/(?:^|\n)---[\t\n\f\r ]*/)
    .filter((part) => part !== '')
    .map(trimSpace);
}
