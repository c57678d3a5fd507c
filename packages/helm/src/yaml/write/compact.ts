import type { ByteString, Value } from '@nx-manifests/gotemplate';
import { formatJsonNumber, quoteJson, toJsonData } from '../../json/writer';
import { UnwritableError } from '../../json/unwritable';
import { MAX_KEY_LENGTH } from '../syntax/char';
import { formatFloat } from '../syntax/float';
import { parseYaml } from '../read/document';
import { resolvePlain } from '../syntax/resolve';
import { countCharacters, replaceInvalidBytes } from '../../utf8';
import { Writer, type Dialect } from './writer';

/** JSON writes these as they are, and YAML then refuses them. */
const UNREADABLE = /\x7f|\xc2[\x80-\x84\x86-\x9f]|\xef\xbf[\xbe\xbf]/;
/** JSON writes U+0085 as it is too, and YAML takes it for a line break. */
const NEXT_LINE = '\xc2\x85';

/** Helm writes JSON, reads that as YAML, and writes the result. This has the same effects in one pass. */
const THROUGH_JSON: Dialect = {
  isPretty: false,
  toData: toJsonData,

  formatNumber(value) {
    if (Number.isSafeInteger(value)) return String(value);
    const reread = resolvePlain(formatJsonNumber(value));
    return typeof reread === 'bigint' ? String(reread) : formatFloat(value);
  },

  convertString(bytes) {
    if (UNREADABLE.test(bytes)) throw new UnwritableError('yaml: control characters are not allowed');
    return bytes.includes(NEXT_LINE) ? reread(bytes) : replaceInvalidBytes(bytes);
  },

  convertKey(bytes) {
    if (bytes.includes(NEXT_LINE) || countCharacters(quoteJson(bytes)) > MAX_KEY_LENGTH) {
      throw new UnwritableError(`a key must fit on one line of ${MAX_KEY_LENGTH} characters`);
    }
    return this.convertString(bytes);
  },
};

function reread(bytes: ByteString): ByteString {
  if (/\xc2\x85(?:---|\.\.\.)(?: |\xc2\x85)/.test(bytes)) {
    throw new UnwritableError('yaml: found unexpected document indicator');
  }
  return String(parseYaml(quoteJson(bytes)));
}

/** Helm's `toYaml`, with the final newline. Throws a `FunctionError` for data that Helm cannot write. */
export function stringifyYaml(value: Value): ByteString {
  return new Writer(THROUGH_JSON).writeDocument(value);
}
