import { MONTHS, WEEKDAYS, type WallClock } from './calendar';
import { isFraction, splitLayout } from './layout';

/** What a text said, before the parts are checked against each other. */
export interface TimeFields extends Partial<WallClock> {
  yearDay?: number;
  nanosecond?: number;
  isAfternoon?: boolean;
  isUtc?: boolean;
  offset?: number;
  zoneName?: string;
}

/** `read` returns undefined for text that matches the pattern but is out of range. */
interface Reader {
  readonly pattern: RegExp;
  readonly read: (text: string) => TimeFields | undefined;
}

function numberReader(pattern: RegExp, field: keyof TimeFields, min = 0, max = Infinity): Reader {
  return { pattern, read: (text) => (+text >= min && +text <= max ? { [field]: +text } : undefined) };
}

function namePattern(names: readonly string[], length?: number): RegExp {
  return new RegExp(`^(?:${names.map((name) => name.slice(0, length)).join('|')})`, 'i');
}

function readMonth(text: string): TimeFields {
  return { month: MONTHS.findIndex((name) => name.toLowerCase().startsWith(text.toLowerCase())) + 1 };
}

function readFraction(text: string): TimeFields {
  return text ? { nanosecond: Number(text.slice(1, 10).padEnd(9, '0')) } : {};
}

function readOffset(text: string): TimeFields | undefined {
  if (text === 'Z') return { isUtc: true };
  const [hours = 0, minutes = 0, seconds = 0] = (text.match(/\d\d/g) ?? []).map(Number);
  if (hours > 24 || minutes > 60 || seconds > 60) return undefined;
  const size = hours * 3600 + minutes * 60 + seconds;
  return { offset: text.startsWith('-') ? 0 - size : size };
}

const SHORT = /^\d\d?/;
const PADDED = /^\d\d/;
const OPTIONAL_FRACTION: Reader = { pattern: /^(?:[.,]\d+)?/, read: readFraction };
const HOURS = String.raw`[+-]0*(?:2[0-3]|1?\d)(?!\d)`;
const ZONE_NAME = new RegExp(
  `^(?:UTC|ChST|MeST|GMT(?:${HOURS})?|(?=...)${HOURS}|(?:WITA|[A-Z]{3,4}T|[A-Z]{3})(?![A-Z]))`,
);

const READERS: Readonly<Record<string, Reader>> = {
  '2006': numberReader(/^\d{4}/, 'year'),
  '06': { pattern: /^[\d+-]\d/, read: (text) => ({ year: +text + (+text >= 69 ? 1900 : 2000) }) },
  January: { pattern: namePattern(MONTHS), read: readMonth },
  Jan: { pattern: namePattern(MONTHS, 3), read: readMonth },
  '1': numberReader(SHORT, 'month', 1, 12),
  '01': numberReader(PADDED, 'month', 1, 12),
  Monday: { pattern: namePattern(WEEKDAYS), read: () => ({}) },
  Mon: { pattern: namePattern(WEEKDAYS, 3), read: () => ({}) },
  '2': numberReader(SHORT, 'day'),
  _2: numberReader(/^ ?\d\d?/, 'day'),
  '02': numberReader(PADDED, 'day'),
  __2: numberReader(/^ {0,2}\d{1,3}/, 'yearDay'),
  '002': numberReader(/^\d{3}/, 'yearDay'),
  '15': numberReader(SHORT, 'hour', 0, 23),
  '3': numberReader(SHORT, 'hour', 0, 12),
  '03': numberReader(PADDED, 'hour', 0, 12),
  '4': numberReader(SHORT, 'minute', 0, 59),
  '04': numberReader(PADDED, 'minute', 0, 59),
  '5': numberReader(SHORT, 'second', 0, 59),
  '05': numberReader(PADDED, 'second', 0, 59),
  PM: { pattern: /^[AP]M/, read: (text) => ({ isAfternoon: text === 'PM' }) },
  pm: { pattern: /^[ap]m/, read: (text) => ({ isAfternoon: text === 'pm' }) },
  MST: { pattern: ZONE_NAME, read: (text) => (text === 'UTC' ? { isUtc: true } : { zoneName: text }) },
};

function readerOf(element: string): Reader {
  const known = READERS[element];
  if (known) return known;
  if (element.endsWith('9')) return OPTIONAL_FRACTION;
  const digits = element.slice(1).replace(/\d/g, '\\d');
  if (isFraction(element)) return { pattern: new RegExp(`^[.,]${digits}`), read: readFraction };
  return { pattern: new RegExp(`^[+-]${digits}${element.startsWith('Z') ? '|^Z' : ''}`), read: readOffset };
}

/** A run of spaces in a layout matches any run of spaces, or the end. */
function literalReader(literal: string): Reader {
  const source = literal.replace(/[^\w ]/g, (character) => `\\${character}`).replace(/ +/g, '(?: +|$)');
  return { pattern: new RegExp(`^${source}`), read: () => ({}) };
}

/** Returns the fields, or what is wrong with the text. */
export function readLayout(layout: string, text: string): TimeFields | string {
  const parts = splitLayout(layout);
  const fields: TimeFields = {};
  let rest = text;
  const consume = ({ pattern, read }: Reader): boolean => {
    const matched = pattern.exec(rest)?.[0];
    const found = matched === undefined ? undefined : read(matched);
    if (found) rest = rest.slice(matched?.length);
    Object.assign(fields, found);
    return found !== undefined;
  };
  for (const [index, part] of parts.entries()) {
    const isElement = index % 2 === 1;
    if (!consume(isElement ? readerOf(part) : literalReader(part)))
      return `cannot parse "${rest}" as "${part}"`;
    // Seconds may bring a fraction that the layout does not mention.
    if (isElement && /^0?5$/.test(part) && !isFraction(parts[index + 2] ?? '')) consume(OPTIONAL_FRACTION);
  }
  return rest ? `extra text: "${rest}"` : fields;
}
