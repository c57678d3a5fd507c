import type { NameRule } from '../basics/names';

interface Field {
  readonly lowest: number;
  readonly highest: number;
  /** They stand for the numbers from `lowest` on. */
  readonly names?: readonly string[];
}

const FIELDS: readonly Field[] = [
  { lowest: 0, highest: 59 },
  { lowest: 0, highest: 23 },
  { lowest: 1, highest: 31 },
  { lowest: 1, highest: 12, names: 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ') },
  { lowest: 0, highest: 6, names: 'sun mon tue wed thu fri sat'.split(' ') },
];
const NICKNAME = /^@(yearly|annually|monthly|weekly|daily|midnight|hourly|every \S+)$/;

/** The schedule of a CronJob. Older versions of Kubernetes allow a time zone before it. */
export const SCHEDULE: NameRule = {
  accepts(text) {
    const schedule = text.replace(/^(CRON_)?TZ=\S+\s+/, '');
    const parts = schedule.trim().split(/\s+/);
    const fits = (field: Field, index: number): boolean =>
      parts[index]!.split(',').every((range) => range === '' || isRange(range.toLowerCase(), field));
    return NICKNAME.test(schedule) || (parts.length === FIELDS.length && FIELDS.every(fits));
  },
  wanted: "five cron fields, such as '*/15 2 * * 0-6', or a name such as @daily",
};

function isRange(range: string, { lowest, highest, names = [] }: Field): boolean {
  const [, first, last = first, step = '1'] =
    /^([*?]|\+?\w+)(?:-(\+?\w+))?(?:\/(\+?\d+))?$/.exec(range) ?? [];
  if (first === undefined || Number(step) === 0) return false;
  if (first === '*' || first === '?') return true;
  const numberOf = (word: string): number =>
    names.includes(word) ? names.indexOf(word) + lowest : Number(word);
  return lowest <= numberOf(first) && numberOf(first) <= numberOf(last!) && numberOf(last!) <= highest;
}
