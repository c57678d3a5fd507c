import { MAX_INT64, type ByteString } from '@nx-manifests/gotemplate';
import { Char } from '../syntax/char';
import { isTimestamp, resolvePlain, type Scalar } from '../syntax/resolve';
import { isValidUtf8, replaceInvalidBytes } from '../../utf8';
import { FAULTS } from './faults';
import type { Reader } from './reader';

const STANDARD = 'tag:yaml.org,2002:';
export const MERGE_TAG = `${STANDARD}merge`;

const TAG = /!<([-\w;/?:@&=+$,.!~*'()[\]%]*)>|(!(?:[-\w]*!)?)([-\w;/?:@&=+$,.!~*'()[\]%]*)/y;
const CHECKED_TYPES = ['null', 'bool', 'int', 'float', 'timestamp'];
const BASE64 = /^[A-Za-z\d+/]*={0,2}$/;

/** Reads a tag and returns its full name. */
export function readTag(reader: Reader): string {
  const start = (TAG.lastIndex = reader.offset);
  const [, verbatim, handle = '', suffix = ''] = TAG.exec(reader.text) ?? [];
  reader.offset = TAG.lastIndex;
  const written = verbatim ?? suffix;
  const name = written.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  if (/%(?![\da-f]{2})/i.test(written) || !isValidUtf8(name)) reader.fail(FAULTS.badTagEscape, start);
  if (name === '' && handle !== '!') reader.fail(FAULTS.emptyTag, start);
  if (reader.peek() > Char.Space) reader.fail(FAULTS.badTag, start);
  if (verbatim !== undefined || name === '') return handle + name;
  const fallback = handle === '!!' ? STANDARD : handle === '!' ? handle : undefined;
  return (reader.tagPrefixes?.get(handle) ?? fallback ?? reader.fail(FAULTS.unknownTagHandle, start)) + name;
}

/** What a scalar with a tag means. Tags that Helm does not know leave it text. */
export function resolveTagged(reader: Reader, text: ByteString, tag: string, start: number): Scalar {
  const wanted = tag.startsWith(STANDARD) ? tag.slice(STANDARD.length) : '';
  if (wanted === 'binary') return decodeBinary(reader, text, start);
  if (!CHECKED_TYPES.includes(wanted) || (wanted === 'timestamp' && isTimestamp(text))) return text;
  const value = resolvePlain(text);
  if (wanted === 'float' && typeof value === 'bigint' && value <= MAX_INT64) return Number(value);
  const found = typeOf(value);
  if (found !== wanted) {
    const helmText = `yaml: cannot decode !!${found} \`${text}\` as a !!${wanted}`;
    reader.refuse(start, `the value does not fit its tag !!${wanted}`, helmText);
  }
  return value;
}

function typeOf(value: Scalar): string {
  if (value === null) return 'null';
  if (typeof value === 'string') return 'str';
  return typeof value === 'boolean' ? 'bool' : typeof value === 'bigint' ? 'int' : 'float';
}

function decodeBinary(reader: Reader, text: ByteString, start: number): ByteString {
  const encoded = text.replace(/[\r\n]/g, '');
  if (encoded.length % 4 !== 0 || !BASE64.test(encoded)) {
    const helmText = 'yaml: !!binary value contains invalid base64 data';
    reader.refuse(start, 'a !!binary value must be base64', helmText);
  }
  // Helm converts YAML to JSON, which replaces bytes that are not valid UTF-8.
  return replaceInvalidBytes(Buffer.from(encoded, 'base64').toString('latin1'));
}
