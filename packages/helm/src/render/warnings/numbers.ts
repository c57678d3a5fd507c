import { remembered, type Diagnostic } from '@nx-manifests/core';
import { formatValue, type Position } from '@nx-manifests/gotemplate';
import type { FileRemarks, RespeltNumber } from '../../values/remarks';
import type { Observer, Place } from '../templates/run';
import { locationOf } from '../templates/errors';
import type { Replay } from './replay';

/** Notices when a template prints a number from a values file in another spelling, as `1.1` for `1.10`. */
export class NumberWatch {
  private readonly respelt: readonly RespeltNumber[];
  /** For each number, the first place in each template that prints it. */
  private readonly found = new Map<RespeltNumber, Map<string, Place>>();
  private readonly identified = new Map<Position['source'], Map<string, RespeltNumber | null>>();

  constructor(private readonly remarks: readonly FileRemarks[]) {
    this.respelt = remarks.flatMap((file) => file.respeltNumbers);
  }

  /** `undefined` if there is no such number to watch. The engine then saves the work of finding positions. */
  get listener(): Observer['floatFormatted'] {
    if (this.respelt.length === 0) return undefined;
    return (value, place, exact) => {
      const number = this.numberAt(value, exact);
      if (!number) return undefined;
      const places = remembered(this.found, number, () => new Map<string, Place>());
      remembered(places, place.template.name, () => place);
      return undefined;
    };
  }

  warnings(replay: Replay): Diagnostic[] {
    return [...this.found].flatMap(([number, byTemplate]) => {
      const places = [...byTemplate.values()];
      const plain = places.find((place) => showsFraction(replay.textOf(place.template), number));
      if (!plain && !this.matters(number, replay)) return [];
      const { position } = plain ?? places.find(({ template }) => replay.textOf(template)) ?? places[0]!;
      return {
        code: 'respelt-number',
        message: `${subjectOf(number)} is printed ${changeOf(number)}; quote it to keep it as typed`,
        location: number.location,
        trail: [{ relation: 'printed at', location: locationOf(position) }],
      };
    });
  }

  /** Whether the output would change if the number were printed as it was typed. */
  private matters(number: RespeltNumber, replay: Replay): boolean {
    return replay.differsWith({
      floatFormatted: (value, _, exact) =>
        this.numberAt(value, exact) === number ? number.written : undefined,
    });
  }

  private numberAt(value: number, position: Position): RespeltNumber | null {
    const known = remembered(this.identified, position.source, () => new Map<string, RespeltNumber | null>());
    return remembered(known, `${position.line} ${value}`, () => this.identify(value, position) ?? null);
  }

  /**
   * Finds which number in the values files was printed. A number does not record where it came from. So if
   * several are equal, the template's line must name the key.
   */
  private identify(value: number, position: Position): RespeltNumber | undefined {
    const candidates = this.respelt.filter((number) => number.value === value);
    if (candidates.length === 0) return undefined;
    const words = locationOf(position).lineText?.split(/[^\w-]+/) ?? [];
    const isAmbiguous = this.remarks.some(({ plainNumbers }) => plainNumbers.has(value));
    return (
      candidates.findLast(({ key }) => key !== undefined && words.includes(key)) ??
      (isAmbiguous || new Set(candidates.map(({ key }) => key)).size > 1 ? undefined : candidates.at(-1))
    );
  }
}

/**
 * A shortcut that saves a second render. It works only for fractions, because a whole number could appear in
 * the text by chance.
 */
function showsFraction(text: string, { value }: RespeltNumber): boolean {
  const printed = formatValue(value);
  return (
    printed.includes('.') && new RegExp(`(?<![\\d.])${printed.replace(/[.+]/g, '\\$&')}(?![\\d.])`).test(text)
  );
}

function subjectOf({ key }: RespeltNumber): string {
  return key === undefined ? 'this number' : `the number in '${key}'`;
}

/** Describes the change with an example, because the number itself may be a secret. */
function changeOf({ value, written }: RespeltNumber): string {
  const size = Math.abs(value);
  if (size >= 1e6 || (size < 1e-4 && size > 0)) return 'with an exponent (as 1234567 becomes 1.234567e+06)';
  if (/^[+-]?0\d+$/.test(written))
    return 'without its leading zero (as 0123 becomes 83, since it is read as octal)';
  return /\.\d*0$/.test(written) ? 'without its last zeros (as 2.30 becomes 2.3)' : 'in another spelling';
}
